"""A download laid over the bars that were fetched before. Both are by date, in Yahoo's columns."""

import datetime as dt

import numpy as np
import pandas as pd

_BAR_PRICES = ["Open", "High", "Low", "Close"]
_MINOR_UNITS_IN_ONE = (100, 1000)
_NEARLY_ALL = 0.9
_SAME_PRICE = 0.01
_SAME_MOVE = 0.1
"""As a share of the move itself, so that two quiet funds are told apart as well as two shares."""
_SAME_FACTOR = 1e-4
"""Yahoo rounds its adjusted prices anew in each answer."""
_PLAIN_SPLIT = 1.3
"""A ratio of prices that one day seldom brings."""
_LONGEST_GAP = dt.timedelta(7)


def contradiction(old: pd.DataFrame, new: pd.DataFrame, splits: list[float]) -> str | None:
    """Why the two cannot be one security in one unit. Corrected days and any adjustment are no reason."""
    shared = old.index.intersection(new.index)
    if shared.empty:
        # Of some thin listings, Yahoo sends only the latest days.
        follows_on = abs(new.index[0] - old.index[-1]) <= _LONGEST_GAP
        is_level = 1 / _PLAIN_SPLIT < new.Close.iloc[0] / old.Close.iloc[-1] < _PLAIN_SPLIT
        return None if follows_on and is_level else "they have no day in common, and do not follow on"
    before, after = old.Close[shared], new.Close[shared]
    is_same_price = _is_near(before / after, np.cumprod([1, *reversed(splits)]))
    if is_same_price.mean() >= 0.5:
        return None
    for size in _MINOR_UNITS_IN_ONE:
        if _is_near(before / after, np.array([size, 1 / size])).mean() > _NEARLY_ALL:
            return f"they differ {size:,} times over with no split, as in another unit"
    # Yahoo also adjusts for splits and spin-offs that it does not list. That leaves the daily moves as they were.
    moves = pd.DataFrame({"before": before, "after": after}).pct_change()
    sizes = moves.abs().max(axis=1)
    is_same_move = (moves.before - moves.after).abs() < _SAME_MOVE * sizes
    return None if is_same_move[sizes > 0].mean() > 0.5 else "most days differ, as for another security"


def merged(old: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    """The days that only `old` has are kept, and adjusted as Yahoo has adjusted the days around them."""
    kept = old.drop(new.index, errors="ignore")
    if kept.empty:
        return new
    for_splits = _factors(old.Close, new.Close)[kept.index]
    kept[_BAR_PRICES] = kept[_BAR_PRICES].mul(for_splits, axis=0)
    kept["Volume"] /= for_splits
    kept["Adj Close"] *= _factors(old["Adj Close"], new["Adj Close"])[kept.index]
    return pd.concat([kept, new]).sort_index()


def _factors(old: pd.Series, new: pd.Series) -> pd.Series:
    """By how much each old price has been adjusted since. A day that is not sent goes with the day before it."""
    ratios = (new / old).replace([0, np.inf, -np.inf], np.nan).dropna()
    # An adjustment moves a stretch of days alike. A day that moved alone was corrected, and says nothing of others.
    like = (ratios.shift(1), ratios.shift(-1), 1)
    is_adjustment = np.any([np.isclose(ratios, each, rtol=_SAME_FACTOR, atol=0) for each in like], axis=0)
    factors = ratios[is_adjustment].reindex(old.index) if is_adjustment.any() else pd.Series(ratios.median(), old.index)
    # Where Yahoo was late with a split, the old prices jump on its day, and need no adjusting from then on.
    following = factors.bfill().fillna(1)
    step = factors.ffill() / following
    is_plain_split = (step > _PLAIN_SPLIT) | (step < 1 / _PLAIN_SPLIT)
    jumps_by_it = (old / old.shift() / step).between(_PLAIN_SPLIT**-0.5, _PLAIN_SPLIT**0.5)
    return factors.mask(is_plain_split & jumps_by_it, following).ffill().fillna(following)


def _is_near(ratios: pd.Series, targets: np.ndarray) -> np.ndarray:
    return np.asarray(np.isclose(ratios.to_numpy()[:, None], targets, rtol=_SAME_PRICE, atol=0).any(axis=1))
