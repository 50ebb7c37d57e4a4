"""The settings, in the groups that the layers take."""

import datetime as dt
from dataclasses import dataclass, field
from pathlib import Path

RECENT = 21
"""A regime of at most this many returns counts as a recent change."""

PRIOR_NAMES = ("a", "b", "delta0", "delta1", "hazard")
FACTOR_NAMES = ("leverage", "feedback")
DEFAULT_CUTS = {"w1": 21.0, "w2": 42.0, "tv": 0.8}
"""Each gives about as many groups of S&P 500 shares as W1 at a month does."""


@dataclass(frozen=True)
class Model:
    """Everything that shapes one ticker's posterior."""

    a: float = 5e-4
    b: float = 5e-4
    delta0: float = 10.0
    delta1: float = 0.02
    hazard: float = 0.02
    duration_shape: float = 1.0
    leverage: float = 0.0
    feedback: float = 0.0
    support: int | None = 100
    """None keeps every candidate: the exact filter."""


@dataclass(frozen=True)
class Grouping:
    """How posteriors become clusters."""

    metric: str = "w1"
    method: str = "average"
    cut: float | None = None
    clusters: int | None = None

    @property
    def height(self) -> float:
        return DEFAULT_CUTS[self.metric] if self.cut is None else self.cut

    @property
    def unit(self) -> str:
        return "" if self.metric == "tv" else "days"

    def describe(self) -> str:
        cut = f"{self.clusters} asked for" if self.clusters else f"cut {self.height:g} {self.unit}".rstrip()
        unusual = [name for name in (self.metric, self.method) if name not in (Grouping.metric, Grouping.method)]
        return ", ".join([cut, *unusual])


@dataclass(frozen=True)
class Reading:
    """What the reader is told instead of finding it out."""

    tickers: tuple[str, ...] | None = None
    values: str = "prices"
    price_column: str | None = None
    date_column: str | None = None
    date_format: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    labels: Path | None = None

    @property
    def named_columns(self) -> dict[str, str]:
        """By flag."""
        names = {"--price-column": self.price_column, "--date-column": self.date_column}
        return {flag: name for flag, name in names.items() if name}


@dataclass(frozen=True)
class Settings:
    model: Model = field(default_factory=Model)
    grouping: Grouping = field(default_factory=Grouping)
    reading: Reading = field(default_factory=Reading)
    date: dt.date | None = None
    fitted_until: dt.date | None = None
    """The last date of the data that the prior was fitted to."""

    def has_seen_future(self, date: dt.date) -> bool:
        return self.fitted_until is not None and date < self.fitted_until
