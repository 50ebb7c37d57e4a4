"""Tables whose headings are tickers, or a ticker joined to a field."""

import re
from itertools import pairwise

from volcp_tui.prices.cells.fields import TICKER_LIKE, field_of, names_another_figure
from volcp_tui.prices.cells.vocabulary import CURRENCY_CODES, DATE_WORDS, Field, key
from volcp_tui.prices.layout.headerless import hides_bars
from volcp_tui.prices.layout.naming import clean_ticker
from volcp_tui.prices.layout.structure import Outline

_NOT_SERIES = re.compile(r"unnamed\d+|index|level0|year|month|day|weekday|quarter")


def figure_columns(outline: Outline, free: list[int]) -> list[int]:
    """Those with a heading and numbers, other than row numbers and parts of the date."""

    def is_bookkeeping(column: int) -> bool:
        heading, word, cells = outline.header[column], outline.keys[column], outline.cells(column)
        if (
            column < (outline.date_column or 0)
            and len(cells) > 2
            and all(cell.isdecimal() and len(cell) < 10 for cell in cells)
        ):
            return all(abs(int(b) - int(a)) == 1 for a, b in pairwise(cells))
        is_ticker = heading.isupper() and not all(map(str.isdigit, cells))
        return (bool(_NOT_SERIES.fullmatch(word)) or word in DATE_WORDS) and not is_ticker and heading != "t"

    return [c for c in free if outline.header[c] and outline.is_numeric(c) and not is_bookkeeping(c)]


def are_all_tickers(headings: list[str]) -> bool:
    """Whether a heading such as SPOT, NAV or LOW is just one ticker among others."""
    known = [heading for heading in headings if field_of(heading) is not None]
    is_upper = all(TICKER_LIKE.fullmatch(heading) for heading in headings)
    if known and all(heading.isupper() and field_of(heading) is Field.VALUE for heading in known):
        return sum(bool(TICKER_LIKE.fullmatch(heading)) for heading in headings) > len(known)
    is_lower = all(re.fullmatch(r"[a-z.]{1,5}", heading) for heading in headings)
    are_short = all(len(word) <= 4 and key(word) not in ("high", "prc", "ltp") for word in known)
    if is_upper:
        return (
            are_short and len(known) < len(headings) and (len(headings) > 2 or key(known[0] if known else "") != "last")
        )
    return is_lower and are_short and len(headings) > 3 * len(known)


def could_be_tickers(outline: Outline, columns: list[int]) -> bool:
    """Not if they are open, high and low under other names. Among many tickers, a few odd names are no such sign."""
    suspects = sum(names_another_figure(outline.header[column]) for column in columns)
    only_fields = all(field_of(outline.header[column]) is Field.OTHER for column in columns)
    return (
        not only_fields and 12 * suspects <= len(columns) and not (len(columns) <= 12 and hides_bars(outline, columns))
    )


def split_headings(headings: dict[int, str]) -> dict[int, tuple[str, Field]]:
    """AAPL.Adjusted or Close_MSFT as a ticker and a field. Empty unless the table is of that kind."""
    split: dict[int, tuple[str, Field]] = {}
    for column, heading in headings.items():
        cuts = [(heading[: cut.start()], heading[cut.end() :]) for cut in re.finditer(r"[\s._:,|(-]+", heading[:80])]
        pairs = [(owner.strip("()'\" "), word) for owner, word in [*cuts, *((second, first) for first, second in cuts)]]
        found = [(owner, field) for owner, word in pairs if owner and (field := field_of(word)) is not None]
        if found:
            owner, field = min(found, key=lambda pair: (len(pair[0]), pair[1]))
            is_qualifier = names_another_figure(owner) or (key(owner) in DATE_WORDS and not owner.isupper())
            if not is_qualifier and field is not Field.VALUE and (field <= Field.CLOSE or TICKER_LIKE.fullmatch(owner)):
                split[column] = (clean_ticker(owner), field)
    owners = {owner for owner, field in split.values() if field is not Field.OTHER}
    others = [heading for column, heading in headings.items() if column not in split]
    if others and not any(map(names_another_figure, headings.values())) and len(split) <= len(others):
        return {}  # a few of many tickers happen to have such names
    if len(owners) == 1 and (key(owner := owners.pop()) in CURRENCY_CODES or not TICKER_LIKE.fullmatch(owner)):
        return {column: ("", field) for column, (_, field) in split.items()}
    return split
