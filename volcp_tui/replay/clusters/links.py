"""Whether the members of a small episode have more in common than a date."""

from collections.abc import Sequence

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.cluster.episodes import Episode
from volcp_tui.display.wording import leading_sector, size_text
from volcp_tui.recency import LEAST_CHANGED
from volcp_tui.replay.market.events import LEAST_SHARE
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.market_history import moves_since

NO_LINK = "no clear link"

_MOST_MEMBERS = 10
_LEAST_CORRELATION = 0.5
_YEAR_DAYS = 365
_LEAST_RETURNS = 21


def lacks_link(market: Market, indices: Ints, episode: Episode) -> bool:
    """No sector leads, and fewer than half of the members moved closely with another in the year before.

    The episode's own days are left out, since one large move on the same day would pass for a correlation.
    """
    if _are_too_many_for_chance(market, len(indices), episode.day):
        return False
    sector, _ = leading_sector([market.label(market.names[index]).sector for index in indices.tolist()])
    if sector:
        return False
    first_day = episode.span[0]
    rows = np.arange(*np.searchsorted(market.calendar.days, [first_day - _YEAR_DAYS, first_day]))
    if len(rows) <= _LEAST_RETURNS:
        return False
    returns = np.nan_to_num(np.diff(moves_since(market, indices, int(rows[0]), rows)))
    returns = returns[np.count_nonzero(returns, axis=1) >= _LEAST_RETURNS]
    sizes = np.linalg.norm(returns, axis=1)
    is_close = np.abs(returns @ returns.T) >= _LEAST_CORRELATION * np.outer(sizes, sizes)
    np.fill_diagonal(is_close, False)
    unlinked = np.count_nonzero(~is_close.any(axis=1))  # nothing is claimed of a member with too short a past
    return len(returns) > 1 and bool(unlinked > len(indices) / 2)


def _are_too_many_for_chance(market: Market, count: int, day: int) -> bool:
    """In a small market, a handful are a market-wide event."""
    if count < LEAST_CHANGED or count > _MOST_MEMBERS:
        return count > _MOST_MEMBERS
    _, is_active = market.steps_on(market.calendar.row_at_or_before(day))
    return bool(count >= LEAST_SHARE * np.count_nonzero(is_active))


def size_in_words(sectors: Sequence[str], is_unlinked: bool) -> str:
    """Such as "8 tickers, all Financials" or "2 tickers with no clear link"."""
    return f"{size_text(sectors)} with {NO_LINK}" if is_unlinked else size_text(sectors)
