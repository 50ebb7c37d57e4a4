"""Which of a market's tickers are listed."""

from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Flags, Ints
from volcp_tui.replay.market import Market
from volcp_tui.settings.watchlist import Watchlist


class Watched(NamedTuple):
    flags: Flags
    """One for each of the market's series."""
    warnings: list[str]

    @property
    def indices(self) -> Ints:
        return np.flatnonzero(self.flags)


def watched_in(market: Market, watchlist: Watchlist | None) -> Watched:
    """Without a watchlist, that is all of them."""
    if watchlist is None:
        return Watched(np.ones(len(market.names), np.bool_), [])
    names, warnings = watchlist.among(market.names)
    chosen = set(names)
    return Watched(np.array([name in chosen for name in market.names], np.bool_), warnings)
