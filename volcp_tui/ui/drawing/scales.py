"""A chart's upright scale, with ticks at round values."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.ui.drawing.lines import Line

GUTTER = 8
"""The cells at the left of a chart that its scale takes."""
DOTS_ACROSS_A_CELL = 2
DOTS_DOWN_A_CELL = 4

_ROUNDING_ERROR = 1e-12
_FLAT_MARGIN_SHARE = 0.01
_LEAST_FLAT_MARGIN = 1e-4
_DIGITS_OF_A_TICK = 12
_LEAST_TICKS = 2

_ROUND_STEPS = (10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05)
"""As multiples of the power of ten that lies just below the scale's range."""
_LEAST_FACTOR_FOR_LADDERS = 4
_LADDERS = ((1,), (1, 3), (1, 2, 5), (1, 2, 3, 5), (1, 1.5, 2, 3, 5, 7))
_LARGEST_LOG = 700
"""The exponential of a much larger number would overflow."""


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    label: Callable[[float], str]
    is_log: bool = False
    """If so, the limits and all that is drawn are natural logarithms, while the ticks are the plain values."""

    def dots(self, values: Floats, height: int) -> Floats:
        """Count from the lowest dot of a chart of this many lines."""
        return np.round((values - self.low) / (self.high - self.low) * (DOTS_DOWN_A_CELL * height - 1))

    def line_of(self, value: float, height: int) -> int:
        return min(max(round(self._place(value, height)), 0), height - 1)

    def lines_within(self, low: float, high: float, height: int) -> range:
        """Those whose middles lie between two values, or else the one that holds them."""
        lines = range(max(math.ceil(self._place(high, height)), 0), min(int(self._place(low, height)) + 1, height))
        middle = self.line_of((low + high) / 2, height)
        return lines or range(middle, middle + 1)

    def _place(self, value: float, height: int) -> float:
        """In lines from the middle of the top one."""
        dots_from_top = (self.high - value) / (self.high - self.low) * (DOTS_DOWN_A_CELL * height - 1)
        return (dots_from_top + 0.5) / DOTS_DOWN_A_CELL - 0.5

    def ticks(self, height: int) -> dict[int, float]:
        """The tick on each line that has one: the finest set that leaves a line between, or else two."""
        chosen: dict[int, float] = {}
        for values in self._tick_choices():
            by_line = self._by_line(values, height)
            if len(by_line) == len(values) and not any(line + 1 in by_line for line in by_line):
                chosen = by_line
            elif len(chosen) < _LEAST_TICKS:
                return self._by_line([values[0], values[-1]], height)
        return chosen

    def _by_line(self, values: list[float], height: int) -> dict[int, float]:
        return {self.line_of(math.log(value) if self.is_log else value, height): value for value in values}

    def _tick_choices(self) -> Iterator[list[float]]:
        """From the coarsest to the finest."""
        if not self.is_log:
            return _evenly_stepped(self.low, self.high)
        low, high = (math.exp(min(max(limit, -_LARGEST_LOG), _LARGEST_LOG)) for limit in (self.low, self.high))
        return _laddered(low, high) if high >= _LEAST_FACTOR_FOR_LADDERS * low else _evenly_stepped(low, high)


def _evenly_stepped(low: float, high: float) -> Iterator[list[float]]:
    if high <= low:
        return
    power = 10.0 ** math.floor(math.log10(high - low))
    for step in (power * multiple for multiple in _ROUND_STEPS):
        counts = range(math.ceil(low / step - _ROUNDING_ERROR), math.floor(high / step + _ROUNDING_ERROR) + 1)
        yield [_rounded(count * step) for count in counts]


def _laddered(low: float, high: float) -> Iterator[list[float]]:
    powers = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1)
    sparse = [[10.0**power for power in powers if power % every == 0] for every in (100, 10, 5, 2)]
    dense = [[_rounded(rung * 10.0**power) for power in powers for rung in ladder] for ladder in _LADDERS]
    for values in (*sparse, *dense):
        yield [value for value in values if low <= value <= high]


def _rounded(value: float) -> float:
    return float(f"{value:.{_DIGITS_OF_A_TICK}g}")


def limits(*arrays: Floats) -> tuple[float, float]:
    """Give the least and greatest finite value, moved apart if they are the same."""
    known = np.concatenate([values[np.isfinite(values)] for values in arrays])
    low = float(known.min()) if len(known) else 0.0
    high = float(known.max()) if len(known) else 0.0
    if high - low > _ROUNDING_ERROR * abs(high):
        return low, high
    margin = max(abs(high) * _FLAT_MARGIN_SHARE, _LEAST_FLAT_MARGIN)
    return low - margin, high + margin


def with_scale(chart: list[Line], scale: Scale) -> list[Line]:
    """Add the gutter."""
    ticks = scale.ticks(len(chart))

    def gutter(y: int) -> str:
        text = scale.label(ticks[y])[: GUTTER - 1] + "┤" if y in ticks else "│"
        return text.rjust(GUTTER)

    return [[(gutter(y), "dim"), *line] for y, line in enumerate(chart)]
