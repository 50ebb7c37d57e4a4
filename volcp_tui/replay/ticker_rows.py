"""The figures that a cross-section has for each ticker, and a history for each date."""

from functools import cached_property

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.model.interface import Estimates
from volcp_tui.recency import is_recent_change

BAND_COVERAGE = 0.95


class TickerRows:
    """Each array has an entry for each row, and a row is one ticker on one date. docs/commands.md defines them."""

    def __init__(self, estimates: Estimates, steps: Ints, since_days: Ints, periods: Ints) -> None:
        """`steps` are those of each row's latest return, and `periods` its prices a year."""
        self._estimates = estimates
        self.ages = estimates.ages
        self.since_days = since_days
        self.from_start: Flags = self.ages == steps
        self.is_recent: Flags = is_recent_change(self.ages, steps)
        """Whether the likeliest change is a recent one."""
        self.p_recent = estimates.p_recent
        to_annual = np.sqrt(periods.astype(np.float64))
        self.vols: Floats = estimates.volatilities * to_annual
        self.vols_before: Floats = estimates.volatilities_before * to_annual

    def estimate(self, name: str) -> Floats:
        """A parameter of the model, the next return, or an end of their intervals: `sigma` or `mu_low`, say."""
        return self._named_estimates[name]

    @cached_property
    def _named_estimates(self) -> dict[str, Floats]:
        centres = self._estimates.next_returns()
        margins = self._estimates.next_margins(BAND_COVERAGE)
        forecast = {"next_return": centres, "next_return_low": centres - margins, "next_return_high": centres + margins}
        return self._estimates.parameters() | forecast
