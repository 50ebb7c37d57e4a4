"""Changes that a group of simulated tickers shares."""

import numpy as np

from volcp_tui.arrays import Floats, Ints

_GROUP_SPACING = 90
_FINAL_AGE = 60
_LEAST_SPACINGS_BETWEEN_OWN_CHANGES = 4
_CALM_SIGMAS = (0.01, 0.016)
_WILD_TO_CALM = 3.0


def planted_changes(group: int, groups: int, count: int) -> list[int]:
    """The steps at which a group changes. The groups take turns, so that their latest changes lie evenly apart."""
    spacing = max(min(_GROUP_SPACING, count // (groups + 2)), 1)
    last = count - min(_FINAL_AGE, spacing) - group * spacing
    period = max(groups, _LEAST_SPACINGS_BETWEEN_OWN_CHANGES) * spacing
    return sorted(range(last, spacing, -period))


def planted_sigmas(rng: np.random.Generator, regimes: int) -> Floats:
    """Volatility triples and falls back by turns."""
    calm = rng.uniform(*_CALM_SIGMAS)
    phase = int(rng.integers(2))
    is_wild = (np.arange(regimes) + phase) % 2 == 1
    return np.where(is_wild, calm * _WILD_TO_CALM, calm)


def regime_of_each_step(changes: list[int], count: int) -> Ints:
    return np.searchsorted(changes, np.arange(count), side="right")
