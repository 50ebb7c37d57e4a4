"""The settings, in the parts that the layers take."""

import datetime as dt
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path

from volcp_tui.cluster.catalogue import METHODS, METRICS
from volcp_tui.settings.lists import HoldingsTable, Watchlist
from volcp_tui.settings.session import Session

FACTOR_NAMES = ("leverage", "feedback")


class ModelName(StrEnum):
    """The model for the inside of a regime."""

    PAPER = "paper"
    ROBUST = "robust"


class Preset(StrEnum):
    """A name for a model, its use of ranges and peers, and a clustering method."""

    PAPER = "paper"
    ANALYST = "analyst"


PRESETS: dict[Preset, dict[str, object]] = {
    Preset.PAPER: {"model": ModelName.PAPER, "ranges": False, "peers": False, "method": "average"},
    Preset.ANALYST: {"model": ModelName.ROBUST, "ranges": True, "peers": True, "method": "episodes"},
}


@dataclass(frozen=True)
class ModelTraits:
    """What the other layers may know of a model without loading it."""

    default_hazard: float
    prior_names: tuple[str, ...]
    """What calibration fits unless it is told otherwise."""
    prior_scale: Callable[["ModelSettings"], float | None]


MODEL_TRAITS = {
    ModelName.PAPER: ModelTraits(0.02, ("a", "b", "delta0", "delta1", "hazard"), lambda m: math.sqrt(m.b / (m.a + 1))),
    ModelName.ROBUST: ModelTraits(0.001, ("change_size", "change_bias", "hazard"), lambda _: None),
}


class ValueKind(StrEnum):
    """What the numbers in a file are."""

    PRICES = "prices"
    RETURNS = "returns"
    PERCENT_RETURNS = "percent-returns"
    LOG_RETURNS = "log-returns"
    GROSS_RETURNS = "gross-returns"
    LEVELS = "levels"


class TableShape(StrEnum):
    """Where a table has its series: one in each column, several down a column of tickers, or just one."""

    WIDE = "wide"
    LONG = "long"
    SINGLE = "single"


@dataclass(frozen=True)
class ModelSettings:
    """Everything that shapes one ticker's posterior. A model ignores the settings of the other."""

    name: ModelName = ModelName.PAPER
    relative: bool = False
    a: float = 5e-4
    b: float = 5e-4
    delta0: float = 10.0
    delta1: float = 0.02
    change_size: float = 0.6
    change_bias: float = 0.3
    chosen_hazard: float | None = None
    """None leaves the hazard at the default of whichever model is in use."""
    duration_shape: float = 1.0
    leverage: float = 0.0
    feedback: float = 0.0
    support: int | None = 100
    """None keeps every candidate: the exact filter."""
    ranges: bool = False
    peers: bool = False

    @property
    def hazard(self) -> float:
        return MODEL_TRAITS[self.name].default_hazard if self.chosen_hazard is None else self.chosen_hazard

    @property
    def prior_names(self) -> tuple[str, ...]:
        return MODEL_TRAITS[self.name].prior_names

    @property
    def prior_scale(self) -> float | None:
        """The size of return that the prior expects, or None if the prior has no units."""
        return MODEL_TRAITS[self.name].prior_scale(self)

    @property
    def has_variance_factor(self) -> bool:
        return self.leverage != 0 or self.feedback != 0

    @property
    def uses_ranges(self) -> bool:
        return self.ranges and self.name == ModelName.ROBUST

    @property
    def uses_peers(self) -> bool:
        return self.peers and self.name == ModelName.ROBUST

    @property
    def depends_on_other_tickers(self) -> bool:
        """Whether one ticker's results may change although its own prices have not."""
        return self.relative or self.uses_peers

    @property
    def extras(self) -> list[str]:
        """What the model is told beside the returns."""
        return [name for name, is_used in (("ranges", self.uses_ranges), ("peers", self.uses_peers)) if is_used]

    def observes_as(self, other: "ModelSettings") -> bool:
        """Whether both are told the same of the same prices."""
        return (self.relative, self.extras) == (other.relative, other.extras)

    def describe(self) -> str:
        name = f"{self.name} model with {' and '.join(self.extras)}" if self.extras else f"{self.name} model"
        return f"{name}, relative to the market" if self.relative else name


@dataclass(frozen=True)
class ClusterSettings:
    """How posteriors become clusters."""

    metric: str = "w1"
    method: str = "average"
    cut: float | None = None
    clusters: int | None = None

    @property
    def height(self) -> float:
        return METRICS[self.metric].default_cut if self.cut is None else self.cut

    @property
    def unit(self) -> str:
        return METRICS[self.metric].unit

    @property
    def linkage(self) -> str:
        return METHODS[self.method].linkage

    @property
    def cuts_tree(self) -> bool:
        return METHODS[self.method].cuts_tree

    @property
    def noun(self) -> str:
        """What people call a group of tickers."""
        return "cluster" if self.cuts_tree else "episode"

    def describe(self) -> str:
        """The cut, and the metric and method unless they are the defaults or the noun gives them away."""
        cut = f"{self.clusters} asked for" if self.clusters else f"cut {self.height:g} {self.unit}".rstrip()
        defaults = (ClusterSettings.metric, ClusterSettings.method)
        unusual = [name for name in (self.metric, self.method) if name not in defaults]
        return ", ".join([cut, *unusual]) if self.cuts_tree else cut


@dataclass(frozen=True)
class Reading:
    """What the reader is told instead of finding it out."""

    tickers: tuple[str, ...] | None = None
    values: ValueKind = ValueKind.PRICES
    levels: tuple[str, ...] | None = None
    """These tickers hold levels, whatever `values` says of the others."""
    layout: TableShape | None = None
    ticker_column: str | None = None
    price_column: str | None = None
    date_column: str | None = None
    date_format: str | None = None
    timezone: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    labels: Path | None = None
    repair: bool = False
    corrections: Path | None = None
    session: Session | None = None

    @property
    def named_columns(self) -> dict[str, str]:
        """The columns that the user has named, keyed by the flag that names each."""
        names = {
            "--price-column": self.price_column,
            "--date-column": self.date_column,
            "--ticker-column": self.ticker_column,
        }
        return {flag: name for flag, name in names.items() if name}

    def kind_of(self, ticker: str) -> ValueKind:
        """What this ticker is said to hold. Its name may be given in any case."""
        is_named = any(name.casefold() == ticker.casefold() for name in self.levels or ())
        return ValueKind.LEVELS if is_named else self.values


@dataclass(frozen=True)
class Settings:
    """Every setting of docs/commands.md: `model.hazard`, `clustering.cut`, `reading.tickers`, `date` and so on.

    Example:
        >>> settings = Replay.from_path(hazard=0.01, cut=10).settings
        >>> settings.model.hazard, settings.clustering.cut
        (0.01, 10.0)
    """

    model: ModelSettings = field(default_factory=ModelSettings)
    clustering: ClusterSettings = field(default_factory=ClusterSettings)
    reading: Reading = field(default_factory=Reading)
    date: dt.date | None = None
    fitted_until: dt.date | None = None
    """The last date of the data that the prior was fitted to."""
    watch: Watchlist | None = None
    holdings: HoldingsTable | None = None
    currency: str | None = None
    """The one that the portfolio is valued in."""

    @property
    def side_files(self) -> list[Path]:
        """The files that are read beside the prices."""
        lists = (each.file for each in (self.watch, self.holdings) if each)
        paths = (self.reading.labels, self.reading.corrections, *lists)
        return [path for path in paths if path]

    @property
    def has_watchlist(self) -> bool:
        return bool(self.watch or self.holdings)

    @property
    def grouping(self) -> ClusterSettings:
        """The name that `clustering` has in version 1.0."""
        return self.clustering

    @property
    def preset(self) -> Preset | None:
        """The one that these settings amount to, however they were given. Peers do not count, as in version 1.2."""
        own = {"model": self.model.name, "ranges": self.model.uses_ranges, "method": self.clustering.method}
        return next((preset for preset, values in PRESETS.items() if own.items() <= values.items()), None)

    def describe(self) -> str:
        """The model, after the analyst's preset if that is in force."""
        model = self.model.describe()
        return f"{self.preset} preset, {model}" if self.preset is Preset.ANALYST else model

    def has_seen_future(self, date: dt.date) -> bool:
        """Whether the prior was fitted to data after `date`."""
        return self.fitted_until is not None and date < self.fitted_until
