"""A linkage matrix as box-drawing characters, with the root at the left and the leaves at the right."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from volcp_tui.arrays import Floats
from volcp_tui.ui.drawing.lines import Line, join_runs

# A cell's character is found by adding up the directions in which lines leave it.
_UP, _DOWN, _LEFT, _RIGHT = 1, 2, 4, 8
_CHARACTERS = " ╵╷│╴╯╮┤╶╰╭├─┴┬┼"
_LINEAR_HEIGHTS = 5


@dataclass(frozen=True)
class HeightAxis:
    """The tree's heights from `top` down to zero, laid over `width` cells."""

    top: float
    width: int

    def cell(self, height: float) -> int:
        """Heights above a few days are spaced by their logarithm, or one old regime would squash all the rest."""
        if self.top <= 0:
            return self.width - 1
        share = math.log1p(height / _LINEAR_HEIGHTS) / math.log1p(self.top / _LINEAR_HEIGHTS)
        return round((self.width - 1) * (1 - min(share, 1.0)))


class Leaf(NamedTuple):
    """Leaves may share a line, or lie above or below the picture."""

    y: int
    style: str


class _Node(NamedTuple):
    y: int
    x: int
    style: str


def dendrogram(
    linkage: Floats, leaves: list[Leaf], merges: int, cut: float, axis: HeightAxis, height: int
) -> list[Line]:
    """Draw the tree and its cut. The first `merges` merges lie below the cut, and take their leaves' style."""
    picture = _Picture(axis.width, height, axis.cell(cut))
    nodes = [_Node(y, axis.width, style) for y, style in leaves]
    for number, (left, right, merge_height, _) in enumerate(linkage.tolist()):
        first = nodes[int(left)]
        second = nodes[int(right)]
        is_below_cut = number < merges
        if first.y == second.y:
            nodes.append(_merged_within_a_line(first, second, is_below_cut))
        else:
            nodes.append(picture.join(first, second, axis.cell(merge_height), is_below_cut))
    return picture.lines()


def _merged_within_a_line(first: _Node, second: _Node, is_below_cut: bool) -> _Node:
    keeps_style = is_below_cut or first.style == second.style
    return _Node(first.y, max(first.x, second.x), first.style if keeps_style else "dim")


class _Picture:
    def __init__(self, width: int, height: int, cut_x: int) -> None:
        self._width = width
        self._height = height
        self._cut_x = cut_x
        self._directions = [[0] * width for _ in range(height)]
        self._styles = [["dim"] * width for _ in range(height)]

    def join(self, first: _Node, second: _Node, x: int, is_below_cut: bool) -> _Node:
        """Draw the fork between two nodes as near to `x` as it can be, and give their parent."""
        # No fork lies on the cut line, so that it is plain on which side each falls.
        x = max(x, self._cut_x + 1) if is_below_cut else min(x, self._cut_x - 1)
        x = max(min(x, first.x, second.x, self._width - 1), 0)
        upper, lower = sorted((first.y, second.y))
        parent = _Node((upper + lower) // 2, x, first.style if is_below_cut else "dim")
        self._draw_upright(parent, upper, lower)
        for child in (first, second):
            if 0 <= child.y < self._height:
                self._draw_branch(parent, child, is_below_cut)
        return parent

    def _draw_upright(self, parent: _Node, upper: int, lower: int) -> None:
        for y in range(max(upper, 0), min(lower + 1, self._height)):
            if y > upper:
                self._directions[y][parent.x] |= _UP
            if y < lower:
                self._directions[y][parent.x] |= _DOWN
            self._styles[y][parent.x] = parent.style

    def _draw_branch(self, parent: _Node, child: _Node, is_below_cut: bool) -> None:
        # A branch that crosses the cut takes its cluster's colour only from there on.
        last_parent_x = parent.x if is_below_cut else max(parent.x, min(child.x - 1, self._cut_x))
        for x in range(parent.x, min(child.x + 1, self._width)):
            if x > parent.x:
                self._directions[child.y][x] |= _LEFT
            if x < child.x:
                self._directions[child.y][x] |= _RIGHT
            self._styles[child.y][x] = parent.style if x <= last_parent_x else child.style

    def lines(self) -> list[Line]:
        lines = []
        for directions, styles in zip(self._directions, self._styles, strict=True):
            characters = [_CHARACTERS[each] for each in directions]
            if characters[self._cut_x] in " ─":
                characters[self._cut_x] = "┊"
                styles[self._cut_x] = "warn"
            lines.append(join_runs("".join(characters), styles))
        return lines
