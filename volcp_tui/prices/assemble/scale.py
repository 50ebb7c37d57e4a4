"""The note that says when returns are far from the size that the prior expects.

The paper's prior has units: one that suits shares is blind to changes in a quiet exchange rate.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.prices.notes import Note, NoteKind, fold_repeats
from volcp_tui.prices.series import Dataset, PriceSeries
from volcp_tui.settings.values import ModelSettings

_FEWEST_PRICES = 21
_SAMPLED_RETURNS = 250
_OUTLIER_CAP = 5  # times the mean size of a return
_SIGMA_PER_MEAN_SIZE = 1.25  # for a normal distribution

# Bounds on the ratio of the returns' scale to the prior's.
_LOWEST_MARKET_RATIO = 1 / 3
_HIGHEST_MARKET_RATIO = 8
_LOWEST_TICKER_RATIO = 0.1
_HIGHEST_TICKER_RATIO = 10

# The robust model's grid runs from 1e-7 to 100, which only levels can leave. These keep room for a change.
_SMALLEST_ROBUST_SCALE = 5e-7
_LARGEST_ROBUST_SCALE = 30
_HANDY_SCALE = 0.03


def with_scale_notes(dataset: Dataset, model: ModelSettings) -> Dataset:
    """Make the scale notes anew, since they alone depend on the prior."""
    kept = [note for note in dataset.notes if note.kind != NoteKind.SCALE]
    fresh = fold_repeats(scale_notes(dataset.series, model))
    return replace(dataset, notes=(*kept, *fresh))


def scale_notes(all_series: Sequence[PriceSeries], model: ModelSettings) -> list[Note]:
    """Give one note if the market as a whole is far from the prior, or else one for each ticker that is."""
    expected = model.prior_scale
    if expected is None:
        return [note for series in all_series if series.is_level and (note := _off_the_grid_note(series))]
    scales = {series: scale for series in all_series if (scale := _scale_of(series)) is not None}
    of_prices = {series: scale for series, scale in scales.items() if not series.is_level}
    # Levels share no unit with prices or with each other, so each is a market of its own.
    far_levels = [series for series in scales if series.is_level and not _suits_market(scales[series] / expected)]
    level_notes = [_level_note(series, scales[series], expected) for series in far_levels]
    return _price_notes(of_prices, expected, model) + level_notes


def _suits_market(ratio: float) -> bool:
    return _LOWEST_MARKET_RATIO < ratio < _HIGHEST_MARKET_RATIO


def _price_notes(scales: dict[PriceSeries, float], expected: float, model: ModelSettings) -> list[Note]:
    if not scales:
        return []
    typical = float(np.median(list(scales.values())))
    if not _suits_market(typical / expected):
        return [_market_note(list(scales), typical, expected, model)]
    return [
        _ticker_note(series, is_smaller=scale < expected)
        for series, scale in scales.items()
        if not _LOWEST_TICKER_RATIO < scale / expected < _HIGHEST_TICKER_RATIO
    ]


def _scale_of(series: PriceSeries) -> float | None:
    """Estimate the standard deviation of the returns, unless the series is too short or never moves."""
    if len(series.prices) < _FEWEST_PRICES:
        return None
    stride = max(1, len(series.prices) // _SAMPLED_RETURNS)
    sizes = np.abs(_sampled_returns(series, stride))
    if not sizes.any():
        return None
    capped = np.minimum(sizes, _OUTLIER_CAP * sizes.mean())
    return _SIGMA_PER_MEAN_SIZE * float(capped.mean())


def _sampled_returns(series: PriceSeries, stride: int) -> Floats:
    if series.is_level or series.repaired_returns is not None:
        return series.log_returns()[::stride]
    return np.log(series.prices[1::stride]) - np.log(series.prices[:-1:stride])  # which spares most of the logarithms


def _level_note(series: PriceSeries, scale: float, expected: float) -> Note:
    comparison = "smaller" if scale < expected else "larger"
    advice = "try --model robust" if _suits_robust_model(scale) else _other_unit_advice(scale)
    message = f"in its own units, moves are far {comparison} than the prior expects; {advice}"
    return Note(NoteKind.SCALE, message, series.file, series.ticker)


def _off_the_grid_note(series: PriceSeries) -> Note | None:
    scale = _scale_of(series)
    if scale is None or _suits_robust_model(scale):
        return None
    message = f"in its own units, moves are beyond what the robust model can measure; {_other_unit_advice(scale)}"
    return Note(NoteKind.SCALE, message, series.file, series.ticker)


def _suits_robust_model(scale: float) -> bool:
    return _SMALLEST_ROBUST_SCALE <= scale <= _LARGEST_ROBUST_SCALE


def _other_unit_advice(scale: float) -> str:
    factor = 10.0 ** round(math.log10(_HANDY_SCALE / scale))
    return f"give it in another unit, such as {factor:g} times these values"


def _market_note(measured: list[PriceSeries], typical: float, expected: float, model: ModelSettings) -> Note:
    suitable_b = typical**2 * (model.a + 1)
    message = (
        f"returns are about {typical:.2%} a row but the prior expects {expected:.2%}; "
        f"try --model robust, which suits any scale, or --b {suitable_b:.0e}"
    )
    if len(measured) == 1:
        return Note(NoteKind.SCALE, message, measured[0].file, measured[0].ticker)
    return Note(NoteKind.SCALE, message)


def _ticker_note(series: PriceSeries, is_smaller: bool) -> Note:
    comparison = "smaller" if is_smaller else "larger"
    message = f"returns are over ten times {comparison} than the prior expects; try --model robust"
    return Note(NoteKind.SCALE, message, series.file, series.ticker)
