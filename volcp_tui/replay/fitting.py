"""A prior fitted to a dataset up to a date."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from volcp_tui.days import to_date
from volcp_tui.errors import InputError
from volcp_tui.model.calibration import fit
from volcp_tui.prices.series import PriceSeries
from volcp_tui.progress import Progress, silent
from volcp_tui.replay.scoring import Score, in_span, score
from volcp_tui.settings.options import OPTIONS
from volcp_tui.settings.values import Settings

_LEAST_RETURNS = 50


@dataclass(frozen=True, eq=False)
class Calibration:
    settings: Settings
    fitted: tuple[str, ...]
    before: Score
    after: Score
    """Both on the data that was fitted."""

    @property
    def values(self) -> dict[str, Any]:
        """The whole model and `fitted_until`, as keyword arguments or the keys of a settings file."""
        model = {name: option.value_in(self.settings) for name, option in OPTIONS.items() if option.group == "model"}
        return model | {"fitted_until": self.settings.fitted_until}

    @property
    def caution(self) -> str | None:
        before, after = self.before.median_age, self.after.median_age
        if 0.5 < after / before < 2:
            return None
        kind = "short spells rather than lasting shifts" if after < before else "longer eras"
        return (
            f"The median regime age goes from {before:g} to {after:g} days. That changes what a cluster means: "
            f"it now groups {kind}. Hold the hazard fixed to limit this."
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
    spans = {one: span for one in series if (span := in_span(one, None, until)).stop > 2}
    returns = [one.log_returns()[span] for one, span in spans.items()]
    if sum(int(each.astype(bool).sum()) for each in returns) < _LEAST_RETURNS:
        raise InputError(
            f"fitting needs at least {_LEAST_RETURNS} returns other than zero up to {until or 'the last date'}"
        )
    model = fit(returns, settings.model, free, progress)
    last_day = max(int(one.days[one.first_return_row + span.stop - 1]) for one, span in spans.items())
    before, after = (score(list(spans), each, None, until, progress) for each in (settings.model, model))
    return Calibration(replace(settings, model=model, fitted_until=to_date(last_day)), tuple(free), before, after)
