"""A linkage matrix as box-drawing characters, root at the left and leaves at the right."""

import math

from volcp_tui.arrays import Floats
from volcp_tui.ui.drawing.lines import Line, runs

_UP, _DOWN, _LEFT, _RIGHT = 1, 2, 4, 8
_JOINTS = " ╵╷│╴╯╮┤╶╰╭├─┴┬┼"


def height_cell(height: float, top: float, width: int) -> int:
    """Heights above a few days are spaced by their logarithm, or one old regime would squash all the rest."""
    share = math.log1p(height / 5) / math.log1p(top / 5) if top > 0 else 0.0
    return round((width - 1) * (1 - min(share, 1.0)))


def dendrogram(
    linkage: Floats,
    leaf_rows: list[int],
    leaf_inks: list[str],
    merges: int,
    cut: float,
    top: float,
    width: int,
    height: int,
) -> list[Line]:
    """Leaves may share a row, or lie above or below the picture. The first `merges` merges take their leaves' ink."""
    joints = [[0] * width for _ in range(height)]
    inks = [["dim"] * width for _ in range(height)]

    def mark(row: int, cell: int, joint: int, ink: str) -> None:
        joints[row][cell] |= joint
        inks[row][cell] = ink

    cut_cell = height_cell(cut, top, width)
    nodes = [(row, width, ink) for row, ink in zip(leaf_rows, leaf_inks, strict=True)]
    for number, (left, right, level, _) in enumerate(linkage.tolist()):
        first, second = nodes[int(left)], nodes[int(right)]
        ink = first[2] if number < merges else "dim"
        if first[0] == second[0]:  # nothing to see: they merge within one row
            nodes.append((first[0], max(first[1], second[1]), ink if first[2] != second[2] else first[2]))
            continue
        # No joint lies on the cut line, so that it is plain on which side each falls.
        cell = height_cell(level, top, width)
        cell = max(cell, cut_cell + 1) if number < merges else min(cell, cut_cell - 1)
        cell = max(min(cell, first[1], second[1], width - 1), 0)
        upper, lower = sorted((first[0], second[0]))
        for row in range(max(upper, 0), min(lower + 1, height)):
            mark(row, cell, _UP * (row > upper) | _DOWN * (row < lower), ink)
        for row, child_cell, child_ink in (first, second):
            if 0 <= row < height:
                for at in range(cell, min(child_cell + 1, width)):
                    is_stem = at == cell or (at < child_cell and number >= merges and at <= cut_cell)
                    mark(row, at, _LEFT * (at > cell) | _RIGHT * (at < child_cell), ink if is_stem else child_ink)
        nodes.append(((upper + lower) // 2, cell, ink))

    lines = []
    for row_joints, row_inks in zip(joints, inks, strict=True):
        characters = [_JOINTS[joint] for joint in row_joints]
        if characters[cut_cell] in " ─":
            characters[cut_cell], row_inks[cut_cell] = "┊", "warn"
        lines.append(runs("".join(characters), row_inks))
    return lines
