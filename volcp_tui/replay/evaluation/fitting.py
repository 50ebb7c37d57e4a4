"""A prior fitted to a dataset up to a date."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Any

import numpy as np

from volcp_tui.errors import InputError
from volcp_tui.model.calibration import fit
from volcp_tui.prices.series import PriceSeries
from volcp_tui.replay.evaluation.scoring import FIRST_FORECAST_STEP, Score, score, steps_in_span
from volcp_tui.replay.market.observations import Observer
from volcp_tui.replay.market.units import of_commoner_kind
from volcp_tui.settings.options import model_values
from volcp_tui.settings.values import Settings
from volcp_tui.support.days import to_date
from volcp_tui.support.progress import Progress, silent

_LEAST_MOVES = 50
_NOTABLE_AGE_FACTOR = 2


@dataclass(frozen=True, eq=False)
class Calibration:
    """A fitted prior. `Replay.calibrate` makes one.

    Attributes:
        settings: The settings with the fitted values in place.
        fitted: The names of the settings that were fitted.
        before: The score of the earlier settings, on the data that was fitted.
        after: The score of the fitted settings, on the same data.

    Example:
        >>> fit = Replay.from_path(tickers="USD").calibrate("2005", fit=["b"])
        >>> fit.after.log_score > fit.before.log_score
        True
    """

    settings: Settings
    fitted: tuple[str, ...]
    before: Score
    after: Score

    @property
    def values(self) -> dict[str, Any]:
        """The whole model and `fitted_until`, as keyword arguments or as the keys of a settings file.

        Example:
            >>> Replay.from_path(tickers="USD").calibrate("2005", fit=["b"]).values["hazard"]
            0.02
        """
        values = model_values(self.settings)
        for name in ("ranges", "peers"):  # version 1.1 gave just the other keys
            if not values.get(name):
                values.pop(name, None)
        return values

    @property
    def caution(self) -> str | None:
        """A warning if the fit has at least doubled or halved the usual age of a regime, and otherwise None.

        Example:
            >>> Replay.from_path(tickers="USD").calibrate("2005").caution[:26]
            'The median regime age goes'
        """
        before = self.before.median_age
        after = self.after.median_age
        if max(before, after) < _NOTABLE_AGE_FACTOR * min(before, after):
            return None
        kind = "short spells rather than lasting shifts" if after < before else "longer eras"
        return (
            f"The median regime age goes from {before:g} to {after:g} days. That changes what a cluster means: "
            f"it now gathers {kind}. Hold the hazard fixed to limit this."
        )


def calibrate(
    series: Sequence[PriceSeries],
    settings: Settings,
    free: Sequence[str],
    until: dt.date | None,
    progress: Progress = silent,
) -> Calibration:
    if not free:
        raise InputError("every setting is held fixed, so there is nothing to fit")
    counts = [len(steps_in_span(one, None, until)) for one in series]
    usable = [index for index, count in enumerate(counts) if count > FIRST_FORECAST_STEP]
    if settings.model.prior_scale is not None:  # one prior with units cannot suit both prices and levels
        is_level = np.array([series[index].is_level for index in usable], np.bool_)
        usable = list(compress(usable, of_commoner_kind(is_level)))
    observations_of = Observer(series, settings.model).observations_of
    observed = [observations_of(index).up_to(counts[index]) for index in usable]
    if sum(np.count_nonzero(observations.returns) for observations in observed) < _LEAST_MOVES:
        last = until or "the last date"
        raise InputError(f"fitting needs at least {_LEAST_MOVES} returns other than zero up to {last}")
    model = fit(observed, settings.model, free, progress)
    last_day = max(int(series[index].days[series[index].first_return_price + counts[index] - 1]) for index in usable)
    return Calibration(
        settings=replace(settings, model=model, fitted_until=to_date(last_day)),
        fitted=tuple(free),
        before=score(series, settings.model, None, until, progress),
        after=score(series, model, None, until, progress),
    )
