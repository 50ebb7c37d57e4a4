"""Which columns hold the prices, and whose they are."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.fields import field_of
from volcp_tui.prices.cells.vocabulary import Field
from volcp_tui.prices.layout import wide
from volcp_tui.prices.layout.headerless import guess_price_column
from volcp_tui.prices.layout.key_columns import ticker_column, time_column
from volcp_tui.prices.layout.naming import clean_ticker, ticker_from_titles
from volcp_tui.prices.layout.structure import Outline, find_column
from volcp_tui.settings.values import Reading
from volcp_tui.text import listed, quoted

_INITIALS = {"o": Field.OTHER, "h": Field.OTHER, "l": Field.OTHER, "c": Field.CLOSE}


@dataclass(frozen=True)
class Choice:
    column: int
    heading: str
    field: Field | None
    owner: str = ""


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
    remark: str | None = None


def find_columns(outline: Outline, reading: Reading) -> Columns:
    ticker, time = ticker_column(outline), time_column(outline)
    free = [column for column in range(outline.width) if column not in (outline.date_column, ticker, time)]
    wanted = find_column(outline.header, reading.price_column) if reading.price_column else None
    if not any(outline.header):
        column = guess_price_column(outline, free) if wanted is None else wanted
        if time is None and (outline.date_column or 0) + 4 < column and outline.is_numeric(column - 4):
            time = column - 4  # a number between the date and open, high, low, close
        name = ticker_from_titles(outline.titles, range(outline.width), takes_bare=False)
        return Columns(
            [Target(name, [Choice(column, f"column {column + 1}", None)], outline.date_column)], ticker, time
        )

    figures = wide.figure_columns(outline, free)
    wants_returns = reading.values != "prices" or "permno" in outline.keys
    if wanted is not None and wanted in free:
        is_repeated = outline.owners is not None or len(_table_starts(outline)) > 1
        same = [column for column in free if is_repeated and outline.header[column] == outline.header[wanted]]
        choices = [_choice(outline, column) for column in same or [wanted]]
    else:
        choices = _candidates(outline, free, figures, is_long=ticker is not None)
        choices.sort(key=lambda choice: -1 if wants_returns and choice.field is Field.RETURN else choice.field or 0)
    targets = _targets(outline, choices)
    unread = [outline.header[c] for c in figures if field_of(outline.header[c]) is None]
    best, remark = targets[0].choices[0], None
    if best.field is Field.VALUE and unread and wanted is None:
        remark = f"{quoted(best.heading)} was read, and not {listed(list(map(quoted, unread)))}; see --price-column"
    return Columns(targets, ticker, time, remark)


def _choice(outline: Outline, column: int) -> Choice:
    owner = clean_ticker(outline.owners[column]) if outline.owners else ""
    return Choice(column, outline.header[column], field_of(outline.header[column]), owner)


def _candidates(outline: Outline, free: list[int], figures: list[int], is_long: bool) -> list[Choice]:
    """Every column that could be a series' price. Those of a wide table have their ticker for an owner."""
    choices = [_choice(outline, column) for column in free]
    if _INITIALS.keys() <= set(outline.header) or "".join(outline.keys).count("ohlc") == 1 < outline.width - 3 < 9:
        choices = [
            replace(choice, field=_INITIALS.get(outline.keys[choice.column], choice.field)) for choice in choices
        ]
    has_bars = sum(choice.field is Field.OTHER for choice in choices) > 1
    # Beside open and high, a "value" is the turnover.
    priced = [c for c in choices if c.field not in (None, Field.OTHER) and not (c.field is Field.VALUE and has_bars)]
    headings = {column: outline.header[column] for column in figures}
    is_wide = (
        not (is_long or outline.owners)
        and not any(c.field is Field.CLOSE for c in priced)
        and wide.are_all_tickers(list(headings.values()))
    )
    is_contested = len({choice.heading for choice in priced if choice.field is priced[0].field}) > 1
    if not (outline.owners or is_wide) and (not priced or is_contested):
        split = wide.split_headings(headings)
        joined = [
            Choice(c, headings[c], field, owner) for c, (owner, field) in split.items() if field is not Field.OTHER
        ]
        if len(joined) >= len(priced):
            priced = joined
    if priced and not is_wide:
        return priced
    if not figures or outline.owners or (is_long and len(figures) > 1) or not wide.could_be_tickers(outline, figures):
        names = listed([quoted(outline.header[column]) for column in free if outline.header[column]], 8)
        raise InputError(f"no close or price column among {names or 'its columns'}; name one with --price-column")
    names_taken: set[str] = set()
    for column, heading in headings.items():
        owner = "" if is_long else clean_ticker(heading)
        headings[column] = f"{owner} (column {column + 1})" if owner in names_taken else owner
        names_taken.add(owner)
    return [Choice(column, outline.header[column], None, owner) for column, owner in headings.items()]


def _table_starts(outline: Outline) -> list[int]:
    """Tables pasted side by side repeat the date's heading, which pandas numbers as Date.1."""
    main = outline.date_column
    stems = [re.sub(r"\d+$", "", word) for word in outline.keys]
    if main is None or not stems[main]:
        return [main or 0]
    return [main, *(column for column in range(main + 2, outline.width) if stems[column] == stems[main])]


def _targets(outline: Outline, choices: list[Choice]) -> list[Target]:
    starts = _table_starts(outline)
    if len({choice.owner for choice in choices}) > 1:
        first_price = min(choice.column for choice in choices)
        starts = sorted({*starts, *(c for c in range(first_price, outline.width) if outline.holds_dates(c))})
    groups: defaultdict[tuple[str, int], list[Choice]] = defaultdict(list)
    for choice in choices:
        groups[choice.owner, max((start for start in starts if start < choice.column), default=starts[0])].append(
            choice
        )

    targets = []
    for (owner, start), group in groups.items():
        rivals = [c for c in group if c.field is group[0].field and outline.cells(c.column)]
        if any(outline.cells(choice.column) != outline.cells(rivals[0].column) for choice in rivals):
            names = listed([f"{quoted(choice.heading)} (column {choice.column + 1})" for choice in rivals])
            raise InputError(f"{names} could each be the price; choose one with --price-column")
        span = range(
            start * (start != starts[0]), next((later for later in starts if later > start), outline.width + 2)
        )
        takes_bare = len(starts) > 1 or group[0].heading.upper().startswith("PX_")
        name = owner or ticker_from_titles(outline.titles, span, takes_bare)
        targets.append(Target(name, group, None if outline.date_column is None else start))
    return targets
