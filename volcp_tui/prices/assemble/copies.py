"""Files that a browser has numbered, such as ABC(1).csv or ABC-2.csv, put back under their ticker."""

from dataclasses import replace

from volcp_tui.prices.assemble.cleaning import clean
from volcp_tui.prices.assemble.joining import COPY_NUMBER, are_copies
from volcp_tui.prices.extract.raw_series import RawSeries
from volcp_tui.prices.files.formats import stem
from volcp_tui.settings.values import Reading, ValueKind

_ByName = dict[str, list[RawSeries]]
"""Pieces by their ticker in capitals."""


def with_copies_gathered(by_name: _ByName, reading: Reading) -> _ByName:
    gathered: _ByName = {}
    for name, pieces in by_name.items():
        for piece in pieces:
            renamed = _under_original_name(piece, by_name, reading)
            gathered.setdefault(renamed.ticker if renamed else name, []).append(renamed or piece)
    return gathered


def _under_original_name(piece: RawSeries, by_name: _ByName, reading: Reading) -> RawSeries | None:
    """Give None unless it is a numbered copy. A bare number may be part of a real name, so the prices must agree."""
    name = piece.ticker.upper()
    number = COPY_NUMBER.search(name)
    if number is None or not stem(piece.files[0]).upper().endswith(name):
        return None
    original = name[: number.start()]
    renamed = replace(piece, tickers=[original])
    if piece.holds_prices and reading.kind_of(original) == ValueKind.LEVELS:
        renamed = replace(renamed, kind=ValueKind.LEVELS)
    if number["bracketed"]:
        return renamed
    is_download = len(stem(piece.files[0])) > len(name)  # the vendor named it, so a number is likely the browser's
    others = (clean(other, []) for other in by_name.get(original, ()))
    own = clean(renamed, [])
    is_copy = len(own) and any(len(other) and are_copies(other, own, is_download) for other in others)
    return renamed if is_copy else None
