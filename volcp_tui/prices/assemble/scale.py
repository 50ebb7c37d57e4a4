"""The note that says when returns are far from the size that the prior expects.

The paper's prior has units: one that suits shares is blind to changes in a quiet exchange rate.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from volcp_tui.prices.notes import Note, NoteKind, fold_repeats
from volcp_tui.prices.series import Dataset, PriceSeries
from volcp_tui.settings.values import ModelName, ModelSettings

_FEWEST_PRICES = 21
_SAMPLED_RETURNS = 250
_OUTLIER_CAP = 5  # times the mean size of a return
_SIGMA_PER_MEAN_SIZE = 1.25  # for a normal distribution

# Bounds on the ratio of the returns' scale to the prior's.
_LOWEST_MARKET_RATIO = 1 / 3
_HIGHEST_MARKET_RATIO = 8
_LOWEST_TICKER_RATIO = 0.1
_HIGHEST_TICKER_RATIO = 10


def with_scale_notes(dataset: Dataset, model: ModelSettings) -> Dataset:
    """Make the scale notes anew, since they alone depend on the prior."""
    kept = [note for note in dataset.notes if note.kind != NoteKind.SCALE]
    fresh = fold_repeats(scale_notes(dataset.series, model))
    return replace(dataset, notes=(*kept, *fresh))


def scale_notes(all_series: Sequence[PriceSeries], model: ModelSettings) -> list[Note]:
    """Give one note if the market as a whole is far from the prior, or else one for each ticker that is."""
    if model.name != ModelName.PAPER:
        return []
    scales = {series: scale for series in all_series if (scale := _scale_of(series)) is not None}
    if not scales:
        return []
    expected = math.sqrt(model.b / (model.a + 1))
    typical = float(np.median(list(scales.values())))
    if not _LOWEST_MARKET_RATIO < typical / expected < _HIGHEST_MARKET_RATIO:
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
    sizes = np.abs(np.log(series.prices[1::stride]) - np.log(series.prices[:-1:stride]))
    if not sizes.any():
        return None
    capped = np.minimum(sizes, _OUTLIER_CAP * sizes.mean())
    return _SIGMA_PER_MEAN_SIZE * float(capped.mean())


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
