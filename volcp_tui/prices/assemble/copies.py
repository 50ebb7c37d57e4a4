"""Files that a browser has numbered, such as ABC(1).csv or ABC-2.csv, put back under their ticker."""

from dataclasses import replace

from volcp_tui.prices.assemble.cleaning import clean
from volcp_tui.prices.assemble.joining import COPY_NUMBER, are_copies
from volcp_tui.prices.extract.raw_series import RawSeries
from volcp_tui.prices.files.formats import stem


def with_copies_gathered(by_name: dict[str, list[RawSeries]]) -> dict[str, list[RawSeries]]:
    """The keys are tickers in capitals. A bare number may be part of a real name, so there the prices must agree."""
    gathered: dict[str, list[RawSeries]] = {}
    for name, pieces in by_name.items():
        for piece in pieces:
            original = _original_name(name, piece, by_name)
            renamed = piece if original == name else replace(piece, tickers=[original])
            gathered.setdefault(original, []).append(renamed)
    return gathered


def _original_name(name: str, piece: RawSeries, by_name: dict[str, list[RawSeries]]) -> str:
    number = COPY_NUMBER.search(name)
    is_named_by_file = number is not None and stem(piece.files[0]).upper().endswith(name)
    if number is None or not is_named_by_file:
        return name
    original = name[: number.start()]
    if number["bracketed"]:
        return original
    is_copy = any(are_copies(clean(other, []), clean(piece, [])) for other in by_name.get(original, ()))
    return original if is_copy else name
