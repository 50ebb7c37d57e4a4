"""A picture that can be written over and tinted cell by cell, and then turned into lines."""

from itertools import groupby

from volcp_tui.ui.drawing.lines import Line, text_width


class Grid:
    def __init__(self, width: int, height: int) -> None:
        self.width = width
        self.height = height
        self._characters = [[" "] * width for _ in range(height)]
        """The second cell of a wide character is empty."""
        self._styles = [["text"] * width for _ in range(height)]
        self._tints = [[""] * width for _ in range(height)]
        self._labelled: set[tuple[int, int]] = set()

    def write(self, x: int, y: int, text: str, style: str) -> None:
        """Every character must be one cell wide, and lie within the grid."""
        self._characters[y][x : x + len(text)] = text
        self._styles[y][x : x + len(text)] = [style] * len(text)

    def label(self, x: int, y: int, text: str, style: str) -> bool:
        """Write over the picture, unless that would leave the grid or touch another label. Say whether it was done."""
        cells = [cell for character in text for cell in [character, ""][: text_width(character)]]
        is_within = x >= 0 and x + len(cells) <= self.width and 0 <= y < self.height
        if not is_within or any((near, y) in self._labelled for near in range(x - 1, x + len(cells) + 1)):
            return False
        self._characters[y][x : x + len(cells)] = cells
        self._styles[y][x : x + len(cells)] = [style] * len(cells)
        self._labelled.update((each, y) for each in range(x, x + len(cells)))
        return True

    def fill_blanks(self, xs: range, ys: range, character: str, style: str) -> None:
        """Draw behind what is there already."""
        for y in ys:
            for x in xs:
                if self._characters[y][x] == " " and (x, y) not in self._labelled:
                    self.write(x, y, character, style)

    def tint(self, xs: range, ys: range, background: str) -> None:
        for y in ys:
            self._tints[y][xs.start : xs.stop] = [f" on {background}"] * len(xs)

    def lines(self) -> list[Line]:
        return [self._line(*row) for row in zip(self._characters, self._styles, self._tints, strict=True)]

    def _line(self, characters: list[str], styles: list[str], tints: list[str]) -> Line:
        line = []
        start = 0
        for (style, tint), run in groupby(zip(styles, tints, strict=True)):
            stop = start + len(list(run))
            line.append(("".join(characters[start:stop]), style + tint))
            start = stop
        return line
