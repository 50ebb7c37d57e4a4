"""The names that version 1.1 took from some files. Settings and states that were saved with them still work."""

from collections.abc import Iterable, Mapping, Sequence

from volcp_tui.prices.assemble.joining import COPY_NUMBER
from volcp_tui.prices.extract.raw_series import RawSeries
from volcp_tui.prices.files.formats import stem
from volcp_tui.prices.layout.ticker_names import former_ticker_from_file, ticker_from_file


def find_former_names(by_name: Iterable[Sequence[RawSeries]], earlier: Mapping[str, str]) -> dict[str, str]:
    """Give today's ticker for each former name in capitals. Of files that shared one, the oldest had it plain."""
    pieces = sorted((piece for pieces in by_name for piece in pieces), key=lambda one: (one.days.min(), one.files[0]))
    found = dict(earlier)
    for piece in pieces:
        file = piece.files[0]
        name = ticker_from_file(file)
        is_named_after_file = piece.ticker in (name, COPY_NUMBER.sub("", name))
        if is_named_after_file and (former := former_ticker_from_file(file)) != piece.ticker:
            found.setdefault(former, piece.ticker)
            found.setdefault(f"{former} ({stem(file).upper()})", piece.ticker)
    in_use = {piece.ticker.upper() for piece in pieces}
    return {former: ticker for former, ticker in found.items() if former not in in_use}
