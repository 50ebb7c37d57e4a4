"""What every model offers. The layers above use nothing else of a model.

A step is the index of a return in its series. Step 0 has no posterior, so the first regime is dated from step 1.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints, Shares
from volcp_tui.recency import RECENT
from volcp_tui.settings.values import ModelSettings

INTERVAL = (0.025, 0.975)
"""The probabilities at the ends of a parameter's interval."""

SURGE_UNIT = 1 / 4096
"""Surges are whole multiples of this, so that one takes two bytes."""


@dataclass(frozen=True, eq=False)
class Observations:
    """All that a model is told of one series. Each array has an entry for each step."""

    returns: Floats
    log_ranges: Floats = field(default_factory=lambda: np.empty(0))
    """Of the true ranges on the returns' scale, with minus infinity on a day that has none. It is empty if none has."""
    peer_surges: Ints = field(default_factory=lambda: np.empty(0, np.int16))
    """The log of how many times larger than usual the peers' latest days were. It is empty without peers."""

    def __post_init__(self) -> None:
        for name, values in vars(self).items():  # kernels read them through their addresses
            kind = np.int16 if name == "peer_surges" else np.float64
            object.__setattr__(self, name, np.require(values, kind, ["C", "W"]))

    def __len__(self) -> int:
        return len(self.returns)

    @property
    def are_returns_alone(self) -> bool:
        return not len(self.log_ranges) and not len(self.peer_surges)

    @property
    def peers_from(self) -> float:
        """The first step on which the series had peers, or infinity."""
        return int(np.argmax(self.peer_surges != 0)) if self.peer_surges.any() else np.inf

    def has_recent_range(self, step: int) -> bool:
        return bool((self.log_ranges[max(step + 1 - RECENT, 0) : step + 1] > -np.inf).any())

    def up_to(self, stop: int) -> "Observations":
        return Observations(*(values[:stop] for values in vars(self).values()))

    def is_start_of(self, other: "Observations") -> bool:
        return all(map(np.array_equal, vars(self).values(), vars(other.up_to(len(self))).values()))


class Estimates(ABC):
    """What the model makes of some ticker-dates. Each array has an entry for each of them."""

    returns: Floats
    """The latest, as the model saw it."""
    ages: Ints
    p_recent: Floats
    p_rise: Floats
    volatilities: Floats
    """Per return, not per year."""
    volatilities_before: Floats

    @abstractmethod
    def parameters(self) -> dict[str, Floats]:
        """The model's parameters and the ends of their 95% intervals, under their public names."""

    @abstractmethod
    def next_returns(self) -> Floats:
        """The centre of the forecast of the next return."""

    @abstractmethod
    def next_scales(self) -> Floats:
        """The scale of that forecast, as Student's t has one."""

    @abstractmethod
    def next_margins(self, coverage: float) -> Floats:
        """Half the width of the interval that holds the next return with this probability."""


@dataclass(frozen=True, eq=False)
class ChangePosteriors:
    """Series i has the part `offsets[i]:offsets[i + 1]` of the other arrays, oldest change first."""

    offsets: Ints
    first_steps: Ints
    """The step of each candidate regime's first return."""
    masses: Floats
    rising_shares: Shares
    """The share of each mass in which volatility rose. Those parts of the recent changes add up to `p_rise`."""


@dataclass(frozen=True, eq=False)
class SeriesHistory:
    """One series as it looked at each step from 1."""

    returns: Floats
    estimates: Estimates
    log_densities: Floats
    """The log density of each return under the whole predictive mixture of the step before."""

    def within_forecast(self, coverage: float) -> Flags:
        """Whether each return after the first lay in the predictive interval of the step before."""
        errors = np.abs(self.returns[1:] - self.estimates.next_returns()[:-1])
        return errors <= self.estimates.next_margins(coverage)[:-1]


class FilteredSeries(ABC):
    """The little that a forward pass must record for any step's posterior to be rebuilt, and for it to resume."""

    settings: ModelSettings
    observations: Observations

    def is_start_of(self, observations: Observations, settings: ModelSettings) -> bool:
        return settings == self.settings and self.observations.is_start_of(observations)

    @abstractmethod
    def extended_to(self, observations: Observations) -> "FilteredSeries":
        """The pass over `observations`, which start with this one's."""

    @abstractmethod
    def recent_changes(self) -> tuple[Ints, Flags]:
        """The steps at which the series counts as having just changed, and whether volatility had risen at each."""

    @abstractmethod
    def volatilities_at(self, steps: Ints) -> Floats:
        """Per return, as judged at each of these steps from 1."""

    @abstractmethod
    def volatility_before(self, first_step: int) -> float:
        """Per return, that of the regime before one that begins at `first_step`."""

    @abstractmethod
    def volatility_since(self, first_step: int, step: int) -> float:
        """Per return, as judged at `step`, for a regime that begins at `first_step` and need not be the likeliest."""


class FilteredSet(ABC):
    """Many filtered series, laid out so that one call without the GIL can rebuild them all."""

    @abstractmethod
    def rebuild(self, which: Ints, steps: Ints) -> tuple[ChangePosteriors, Estimates]:
        """Each of the series numbered `which`, as it stood after its own step in `steps`."""

    def run_length_cdfs(self, index: int, steps: Ints, horizon: int) -> Floats:
        """Of one series: (len(steps), horizon + 1). Column n is P(age ≤ n), the chance of a change in n returns.

        The start of the data is no change, so a row need not reach 1.
        """
        posteriors, _ = self.rebuild(np.full(len(steps), index), steps)
        places = np.repeat(np.arange(len(steps)), np.diff(posteriors.offsets))
        ages = steps[places] - posteriors.first_steps + 1
        is_counted = (ages <= horizon) & (posteriors.first_steps > 1)
        masses = np.zeros((len(steps), horizon + 1))
        masses[places[is_counted], ages[is_counted]] = posteriors.masses[is_counted]
        return masses.cumsum(axis=1)

    def forecasts(self, which: Ints, steps: Ints) -> tuple[Floats, Floats]:
        """The centre and the scale of the forecast that each of the series `which` made at its step."""
        _, estimates = self.rebuild(which, steps)
        return estimates.next_returns(), estimates.next_scales()


def checked_steps(steps: Ints, lengths: Ints) -> Ints:
    """Kernels check no bounds, so a step outside its series must not reach one."""
    if ((steps < 1) | (steps >= lengths)).any():
        raise IndexError("a step lies outside its series")
    return steps.astype(np.int64)


@dataclass(frozen=True)
class FitAxis:
    """A setting as the optimiser sees it: by default on a log scale."""

    start: float
    low: float
    high: float
    to_axis: Callable[[float], float] = math.log
    to_value: Callable[[float], float] = math.exp


@dataclass(frozen=True, eq=False)
class SimulatedSeries:
    returns: Floats
    changes: list[int]
    """The first step of every regime after the first."""
    sigmas: list[float]


class Model(ABC):
    def __init__(self, settings: ModelSettings) -> None:
        self.settings = settings

    def filter(self, observations: Observations, earlier: FilteredSeries | None = None) -> FilteredSeries:
        """Run the forward pass. It resumes from `earlier` if `observations` only add to that one's."""
        if earlier is None or not earlier.is_start_of(observations, self.settings):
            return self._filter_afresh(observations)
        return earlier if len(earlier.observations) == len(observations) else earlier.extended_to(observations)

    @abstractmethod
    def _filter_afresh(self, observations: Observations) -> FilteredSeries: ...

    @abstractmethod
    def gather(self, series: Sequence[FilteredSeries]) -> FilteredSet:
        """Lay out series that this model has filtered."""

    @abstractmethod
    def history(self, observations: Observations) -> SeriesHistory:
        """Filter again, keeping the details of every step, which are too large to keep for every ticker."""

    @abstractmethod
    def log_likelihood(self, observations: Observations) -> float:
        """The sum of the history's log densities."""

    @abstractmethod
    def fit_axes(self, series: Sequence[Observations], free: Sequence[str]) -> dict[str, FitAxis]:
        """Where to look for each setting that can be fitted to these series."""

    @abstractmethod
    def simulate(self, rng: np.random.Generator, count: int, planted: list[int] | None) -> SimulatedSeries:
        """Draw `count` returns, with changes at the `planted` steps or else drawn from the prior."""
