"""Notes on a rate or spread that may be read as prices, whose log returns then mean little."""

import re
from collections.abc import Sequence

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.errors import suggestion
from volcp_tui.prices.extract.raw_series import RawSeries
from volcp_tui.prices.notes import Note, NoteKind
from volcp_tui.support.shell import command_line
from volcp_tui.support.text import quoted

# "Rate" alone is no sign, since an exchange rate is a price. Nor is a fund's "High Yield".
_RATE_NAME = re.compile(
    r"(?<!high.)\byields?\b|\b(?:spread|swap rate|interest rate|policy rate|bank rate|breakeven)|"
    r"\b(?:sofr|sonia|libor|euribor|eonia|estr|fedfunds|effr|dff)\b|"
    r"^(?:dgs|dtb|dfii)\d+(?:mo|wk|yr)?$|^t\d+y(?:\d+[ym]|ie|ff)$|^\^(?:tnx|tyx|fvx|irx)$|"
    r"^(?:us|de|gb|uk|jp|fr|it)\d\d?y(?:t=rr)?$|^\d\d? (?:mo|yr)$",
    re.IGNORECASE,
)
_HIGHEST_RATE = 25  # in percent
_FEWEST_NEGATIVES = 2
_LARGEST_CROSSING = 8  # times the usual move

_FEWEST_TO_COMPARE = 200
_END_SHARE = 0.1
_NEAR_ZERO = 0.25
_WELL_ABOVE_ZERO = 1.5
_MOST_GROWTH = 0.3
"""A share's moves grow as its price to the power of 1, and a rate's hardly at all."""


def rate_notes(pieces: Sequence[RawSeries], ticker: str) -> list[Note]:
    """Judge the pieces before they are cleaned, while they still have their negative values."""
    for piece in pieces:
        if piece.holds_prices and (sign := _sign_of_a_rate(piece)):
            message = (
                f"read as prices, but {sign} like a rate or spread; "
                f"try --levels {command_line([ticker])} with --model robust (--values levels, if every series is one)"
            )
            return [Note(NoteKind.RATE, message, piece.files[0], ticker)]
    return []


def unused_levels_notes(names: Sequence[str], tickers: Sequence[str]) -> list[Note]:
    """A misspelt name leaves a rate to be read as prices. It is no error, since one file may be opened alone."""
    known = {ticker.casefold() for ticker in tickers}
    return [
        Note(NoteKind.UNUSED_LEVELS, f"levels names {quoted(name)}, which was not read{suggestion(name, tickers)}")
        for name in names
        if name.casefold() not in known
    ]


def _sign_of_a_rate(piece: RawSeries) -> str | None:
    lowest = piece.values.min()
    if lowest > _HIGHEST_RATE:
        return None
    if lowest < 0 and _drifts_below_zero(_in_date_order(piece)):
        return "it goes below zero"
    if piece.values.max() > _HIGHEST_RATE:
        return None
    if any(_RATE_NAME.search(name.replace("_", " ")) for name in (piece.ticker, piece.column)):
        return "it is named and sized"
    return "it moves as far near zero as well above it," if _moves_alike_at_any_height(_in_date_order(piece)) else None


def _in_date_order(piece: RawSeries) -> Floats:
    values = piece.values[np.argsort(piece.days, kind="stable")]
    return values[np.isfinite(values)]


def _drifts_below_zero(values: Floats) -> bool:
    """A code for a missing price is one value, and is reached in a leap."""
    is_negative = values < 0
    if len(np.unique(values[is_negative])) < _FEWEST_NEGATIVES:
        return False
    sizes = np.abs(np.diff(values))
    crossings = sizes[np.diff(is_negative)]
    others = sizes[~np.diff(is_negative) & (sizes > 0)]
    if not len(crossings) or not len(others):
        return not len(crossings)
    return bool(np.median(crossings) <= _LARGEST_CROSSING * np.median(others))


def _moves_alike_at_any_height(values: Floats) -> bool:
    values = values[values > 0]
    if len(values) < _FEWEST_TO_COMPARE:
        return False
    order = np.argsort(values[:-1])
    count = int(_END_SHARE * len(order))
    low, high = order[:count], order[-count:]
    typical_low = np.median(values[low])
    typical_high = np.median(values[high])
    if typical_low > _NEAR_ZERO or typical_high < _WELL_ABOVE_ZERO:  # a share in a crash may move as far as before it
        return False
    sizes = np.abs(np.diff(values))
    most_growth = (typical_high / typical_low) ** _MOST_GROWTH
    return bool(sizes[high].mean() < most_growth * sizes[low].mean())
