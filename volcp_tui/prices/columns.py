"""Which columns hold the prices, the tickers and the time of day."""

import re
from collections import defaultdict
from dataclasses import dataclass

from volcp_tui.errors import InputError
from volcp_tui.prices.headerless import guess_price_column, hides_bars
from volcp_tui.prices.naming import clean_ticker, ticker_from_titles
from volcp_tui.prices.numbers import is_number
from volcp_tui.prices.outline import Outline, find_column
from volcp_tui.prices.vocabulary import (
    CURRENCY_CODES,
    DATE_WORDS,
    NAME_WORDS,
    TICKER_WORDS,
    TIME_WORDS,
    Field,
    field_of,
    key,
)
from volcp_tui.settings.values import Reading
from volcp_tui.text import listed, quoted

_TICKER_LIKE = re.compile(r"[A-Z0-9^][A-Z0-9.=/^_-]{0,11}( [A-Z]{2})?( [A-Z][a-z]+)?")
_INITIALS = ("o", "h", "l", "c")


@dataclass(frozen=True)
class Choice:
    column: int
    heading: str
    field: Field | None


@dataclass(frozen=True)
class Target:
    """One series, or with a ticker column many, and the columns that could serve for it, best first."""

    ticker: str | None
    choices: list[Choice]
    date_column: int | None


@dataclass(frozen=True)
class Columns:
    targets: list[Target]
    ticker: int | None
    time: int | None


def find_columns(outline: Outline, reading: Reading) -> Columns:
    ticker, time = _ticker_column(outline), _time_column(outline)
    free = [column for column in range(outline.width) if column not in (outline.date_column, ticker, time)]
    if not any(outline.header):
        column = find_column(outline.header, reading.price_column or "")
        column = guess_price_column(outline, free) if column is None else column
        if time is None and (outline.date_column or 0) + 1 < column - 3:
            time = column - 4  # a number between the date and open, high, low, close
        return Columns(
            [Target(None, [Choice(column, f"column {column + 1}", None)], outline.date_column)], ticker, time
        )

    by_owner = _choices_by_owner(outline, free, reading, is_long=ticker is not None)
    targets = []
    for owner, choices in by_owner.items():
        date_column = _nearest_date_column(outline, choices[0].column)
        span = range(0 if len(by_owner) == 1 else date_column or 0, choices[0].column + 2)
        targets.append(Target(owner or ticker_from_titles(outline.titles, span), choices, date_column))
    return Columns(targets, ticker, time)


def _ticker_column(outline: Outline) -> int | None:
    if not any(outline.header):
        texts = [c for c in range(outline.width) if c != outline.date_column and not outline.is_numeric(c)]
        return next((c for c in texts if all(map(_TICKER_LIKE.fullmatch, outline.cells(c))) and c < 2), None)
    named = [
        column for column, word in enumerate(outline.keys) if word in TICKER_WORDS and column != outline.date_column
    ]
    for column in sorted(named, key=lambda column: TICKER_WORDS.index(outline.keys[column])):
        cells = [row[column] for row in outline.sample if column < len(row) and row[column]]
        is_decimal = any(is_number(cell) and not cell.lstrip("'=\"").rstrip('"').isdigit() for cell in cells)
        dates = outline.cells(outline.date_column) if outline.date_column is not None else []
        is_row_number = all(map(str.isdigit, cells)) and len(set(cells)) == len(set(dates)) == len(cells) > 1
        is_description = outline.keys[column] in NAME_WORDS and len(set(cells)) == 1 and len(cells[0]) > 60
        if cells and not (is_decimal or is_row_number or is_description):
            return column
    return None


def _time_column(outline: Outline) -> int | None:
    for column in range(min(outline.width, 12)):
        cells = outline.cells(column)
        if column != outline.date_column and cells:
            is_clock = all(re.match(r"\d\d?:\d\d", cell) for cell in cells)
            if is_clock or (outline.keys[column] in TIME_WORDS and all(map(str.isdigit, cells))):
                return column
    return None


def _nearest_date_column(outline: Outline, column: int) -> int | None:
    """Series pasted side by side each bring their own dates."""
    main = outline.date_column
    if main is None or not outline.keys[main]:
        return main
    return next((c for c in range(column, main, -1) if outline.keys[c] == outline.keys[main]), main)


def _rank(field: Field | None, wants_returns: bool) -> int | None:
    if field is Field.RETURN:
        return -1 if wants_returns else int(field)
    return int(field) if field is not None and field.is_price else None


def _choices_by_owner(outline: Outline, free: list[int], reading: Reading, is_long: bool) -> dict[str, list[Choice]]:
    header = outline.header
    wants_returns = reading.values != "prices" or "permno" in outline.keys
    fields = {column: field_of(header[column]) for column in free}
    if set(_INITIALS) <= set(outline.keys) and outline.width <= 12:
        fields |= {outline.keys.index(word): Field.CLOSE if word == "c" else Field.OTHER for word in _INITIALS}
    owners = dict.fromkeys(free, "")
    headings = {column: header[column] for column in free}
    if outline.owners:
        owners = {
            column: clean_ticker(outline.owners[column]) if column < len(outline.owners) else "" for column in free
        }

    wanted = find_column(header, reading.price_column) if reading.price_column else None
    if wanted in free:
        chosen = [column for column in free if column == wanted or (outline.owners and header[column] == header[wanted])]
        return {owners[column]: [Choice(column, header[column], fields[column])] for column in chosen}

    is_bare = not outline.owners and not any(_rank(field, wants_returns) is not None for field in fields.values())
    if is_bare or (not outline.owners and _is_wide(outline, fields, is_long)):
        split = _split_headings(headings) if is_bare else {}
        if not any(_rank(field, wants_returns) is not None for _, field in split.values()):
            return _one_ticker_a_column(outline, fields, is_long)
        owners |= {column: owner for column, (owner, _) in split.items()}
        fields = {column: field for column, (_, field) in split.items()}

    by_owner: defaultdict[str, list[Choice]] = defaultdict(list)
    for column, field in fields.items():
        if _rank(field, wants_returns) is not None:
            by_owner[owners[column]].append(Choice(column, header[column], field))
    if not by_owner:
        raise _no_price_column(outline, free)
    for choices in by_owner.values():
        choices.sort(key=lambda choice: _rank(choice.field, wants_returns) or 0)
        rivals = [choice for choice in choices if choice.field is choices[0].field]
        if any(outline.cells(choice.column) != outline.cells(rivals[0].column) for choice in rivals):
            names = listed([f"{quoted(choice.heading)} (column {choice.column + 1})" for choice in rivals])
            raise InputError(f"{names} could each be the price; choose one with --price-column")
    return by_owner


def _is_wide(outline: Outline, fields: dict[int, Field | None], is_long: bool) -> bool:
    """Whether a heading such as NAV or LAST is one ticker among many."""
    known = [column for column, field in fields.items() if field is not None]
    tickers = [c for c in fields if _TICKER_LIKE.fullmatch(outline.header[c]) and outline.is_numeric(c)]
    return (
        not is_long
        and all(len(outline.header[column]) <= 4 and column in tickers for column in known)
        and len(tickers) == sum(map(bool, (outline.header[column] for column in fields))) > 2 * len(known)
    )


def _split_headings(headings: dict[int, str]) -> dict[int, tuple[str, Field]]:
    """Headings that join a ticker and a field, such as AAPL.Adjusted or Close_MSFT."""
    split = {}
    for column, heading in headings.items():
        cuts = [(heading[: cut.start()], heading[cut.end() :]) for cut in re.finditer(r"[\s._:,|-]+", heading[:80])]
        pairs = [*cuts, *((second, first) for first, second in cuts)]
        found = [(owner, field) for owner, word in pairs if owner and (field := field_of(word)) is not None]
        if found:
            owner, field = min(found, key=lambda pair: (len(pair[0]), pair[1]))
            split[column] = (clean_ticker(owner.strip("()'\" ")), field)

    def is_qualifier(owner: str) -> bool:
        """As in "Previous Day Close" or "Close Time"; LOW.Close beside HD.Close is a ticker."""
        words = re.split(r"[\W_]+", owner)
        is_word = any(field_of(word) in (Field.OTHER, Field.RETURN) or key(word) in DATE_WORDS for word in words)
        return is_word and not (owner.isupper() and len(words) == 1 and len(split) > 1 and len(owner) <= 4)

    split = {column: pair for column, pair in split.items() if not is_qualifier(pair[0])}
    owners = {owner for owner, field in split.values() if field is not Field.OTHER}
    if len(owners) == 1:
        owner = owners.pop()
        if key(owner) in CURRENCY_CODES or not _TICKER_LIKE.fullmatch(owner):
            return {column: ("", field) for column, (_, field) in split.items()}
    return split


def _one_ticker_a_column(outline: Outline, fields: dict[int, Field | None], is_long: bool) -> dict[str, list[Choice]]:
    header = outline.header
    numeric = [column for column in fields if header[column] and outline.is_numeric(column)]
    numeric = [c for c in numeric if not re.fullmatch(r"unnamed\d+|index|level0", outline.keys[c])]
    numeric = [c for c in numeric if outline.keys[c] not in DATE_WORDS or header[c].isupper()]
    known = [column for column in numeric if fields[column] is not None]
    not_tickers = [column for column in known if not (header[column].isupper() and len(header[column]) <= 5)]
    not_prices = [c for c in numeric if re.search(r"(?i)(prev|open|high|low|volume)[a-z]*[ _]\w", header[c])]
    looks_like_bars = len(numeric) <= 8 and hides_bars(outline, numeric)
    is_unclear = 2 * len(known) > len(numeric) or (len(numeric) < 8 and (not_tickers or not_prices)) or looks_like_bars
    if not numeric or is_unclear or (is_long and len(numeric) > 1):
        raise _no_price_column(outline, list(fields))
    by_owner: dict[str, list[Choice]] = {}
    for column in numeric:
        owner = "" if is_long else clean_ticker(header[column])
        if owner in by_owner:
            owner = f"{owner} (column {column + 1})"
        by_owner[owner] = [Choice(column, header[column], None)]
    return by_owner


def _no_price_column(outline: Outline, free: list[int]) -> InputError:
    names = listed([quoted(outline.header[column]) for column in free if outline.header[column]], 8)
    return InputError(f"no close or price column among {names or 'its columns'}; name one with --price-column")
