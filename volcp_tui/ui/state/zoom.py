"""How much time an axis shows."""

from typing import NamedTuple


class TimeSpan(NamedTuple):
    name: str
    days: int


ONE_YEAR = TimeSpan("1 year", 366)
ALL_HISTORY = TimeSpan("all history", 10**6)
_SPANS = (
    TimeSpan("1 month", 31),
    TimeSpan("3 months", 92),
    TimeSpan("6 months", 183),
    ONE_YEAR,
    TimeSpan("2 years", 731),
    TimeSpan("5 years", 1827),
    ALL_HISTORY,
)


class Zoom:
    """The span that the panels of one view share."""

    def __init__(self, span: TimeSpan) -> None:
        self.span = span

    def step_in(self, steps: int) -> None:
        """Negative steps zoom out."""
        index = _SPANS.index(self.span) - steps
        self.span = _SPANS[min(max(index, 0), len(_SPANS) - 1)]

    def cover(self, days: float) -> None:
        """Take the shortest span that holds this many days."""
        self.span = next((span for span in _SPANS if span.days >= days), ALL_HISTORY)
