"""Telling returns from prices, so that neither is read as the other."""

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.odd_rows import nearly_all_true
from volcp_tui.settings.values import ValueKind
from volcp_tui.support.text import quoted

_MISSING_CODES = (-66.0, -77.0, -88.0, -99.0, -99.99, -999.0)  # CRSP's and Kenneth French's
_FEWEST_SIGN_CHANGES = 2
_LEAST_SIGN_CHANGE_SHARE = 0.15
_LARGEST_CENTRE = 0.75  # the median, as a share of the median size
_FEWEST_TO_JUDGE_SIZE = 6
_FEWEST_GAINS_IN_A_ROW = 10  # that returns would hardly ever show

# Bounds on the median size of a return.
_LARGEST_LIKELY_FRACTION = 0.1
_LARGEST_FRACTION = 0.25
_LARGEST_PERCENTAGE = 25

_GROSS_RANGE = (0.5, 1.5)
_LARGEST_GROSS_CENTRE = 0.02  # the median's distance from one
_FEWEST_TO_DOUBT_PRICES = 8


def looks_like_returns(values: Floats) -> bool:
    """Returns change sign often and centre on zero. A price that dips below zero does neither."""
    if not (values < 0).any():
        return False
    signed = values[np.isfinite(values) & (values != 0)]
    sign_changes = np.count_nonzero(np.diff(signed < 0))
    if sign_changes < max(_FEWEST_SIGN_CHANGES, _LEAST_SIGN_CHANGE_SHARE * len(signed)):
        return False
    return abs(float(np.median(signed))) < _LARGEST_CENTRE * _median_size(signed)


def looks_like_gross_returns(values: Floats) -> bool:
    """These cross one as often as returns cross zero. So does a pegged price, so this alone refuses nothing."""
    low, high = _GROSS_RANGE
    first_values = values[:_FEWEST_TO_DOUBT_PRICES].tolist()
    if len(values) < _FEWEST_TO_DOUBT_PRICES or not any(low < value < high for value in first_values):
        return False  # as for nearly all prices, which are then spared a look at every row
    return _centre_on_one(values) and looks_like_returns(values - 1)


def could_only_be_prices(values: Floats, kind: ValueKind) -> bool:
    """Judge values that are said to be returns of this kind. Prices are positive, but for the odd bad one."""
    known = values[~np.isnan(values)]
    if kind == ValueKind.GROSS_RETURNS:
        return not _centre_on_one(known)
    if _are_too_large(known, kind):
        return nearly_all_true(known > 0)
    allowed = 1 if len(known) >= _FEWEST_GAINS_IN_A_ROW else 0
    return bool(np.count_nonzero(known <= 0) <= allowed)


def looks_like_index(values: Floats) -> bool:
    """Under a heading such as Total Return, values that are too large even for percentages are prices."""
    return _are_too_large(values, ValueKind.PERCENT_RETURNS) and nearly_all_true(values > 0)


def not_prices_error(heading: str, values: Floats, may_be_spread: bool) -> InputError:
    message = f"{quoted(heading)} holds returns, not prices; read them with {_flag_for_returns(values)}"
    if may_be_spread:
        message += ". If it is a rate or a spread, give --values levels, or name its ticker in --levels"
    return InputError(message)


def as_net_returns(heading: str, values: Floats) -> Floats:
    """Take one from gross returns. The codes for "missing" become blanks."""
    values = np.where(np.isin(values, _MISSING_CODES), np.nan, values)
    if abs(_median_size(values) - 1) > _LARGEST_FRACTION:
        raise InputError(f"{quoted(heading)} is too far from 1 for gross-returns; see --values")
    return values - 1


def checked_returns(heading: str, values: Floats, kind: ValueKind) -> Floats:
    """Blank the codes for "missing", and refuse values that are far too large for what they are said to be."""
    values = np.where(np.isin(values, _MISSING_CODES), np.nan, values)
    known = values[np.isfinite(values)]
    if len(known) >= _FEWEST_TO_JUDGE_SIZE and _are_too_large(known, kind):
        advice = "--values percent-returns" if (known < 0).any() else "them as prices, without --values"
        if _centre_on_one(known):
            advice = "--values gross-returns"
        raise InputError(f"{quoted(heading)} is too large for {kind}; try {advice}")
    return values


def _flag_for_returns(values: Floats) -> str:
    if _centre_on_one(values):
        return "--values gross-returns"
    if _median_size(values) > _LARGEST_LIKELY_FRACTION:
        return "--values percent-returns"
    return "--values returns (or log-returns, or percent-returns)"


def _centre_on_one(values: Floats) -> bool:
    low, high = _GROSS_RANGE
    is_near = (values > low) & (values < high)
    return bool(is_near.any()) and nearly_all_true(is_near) and abs(_median_size(values) - 1) < _LARGEST_GROSS_CENTRE


def _are_too_large(values: Floats, kind: ValueKind) -> bool:
    largest = _LARGEST_PERCENTAGE if kind == ValueKind.PERCENT_RETURNS else _LARGEST_FRACTION
    return _median_size(values) > largest


def _median_size(values: Floats) -> float:
    sizes = np.abs(values[np.isfinite(values)])
    return float(np.median(sizes)) if len(sizes) else 0.0
