"""The figures that a cross-section has for each ticker, and a history for each date."""

from abc import ABC, abstractmethod

from volcp_tui.arrays import Flags, Floats, Ints


class TickerRows(ABC):
    """Each array has an entry for each row, and a row is one ticker on one date. docs/commands.md defines them."""

    ages: Ints
    since_days: Ints
    from_start: Flags
    is_recent: Flags
    """Whether the likeliest change is a recent one."""
    p_recent: Floats
    vols: Floats
    vols_before: Floats

    @abstractmethod
    def estimate(self, name: str) -> Floats:
        """A parameter of the model or an end of its interval, such as `sigma` or `mu_low`."""
