"""One file to blocks of dated values: open it, find the table, the dates and the prices, and name the ticker."""

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from itertools import zip_longest

import numpy as np

from volcp_tui.arrays import Flags, Floats
from volcp_tui.errors import InputError
from volcp_tui.prices import limits
from volcp_tui.prices.blocks import Block, encode
from volcp_tui.prices.body import Body, Cells, as_text, read_body
from volcp_tui.prices.columns import Choice, Target, find_columns
from volcp_tui.prices.containers import open_tables, skipped
from volcp_tui.prices.date_cells import clock_seconds, is_written_date, read_stamp
from volcp_tui.prices.date_columns import NO_DAY, AmbiguousDates, Dates, read_dates
from volcp_tui.prices.fields import field_of
from volcp_tui.prices.key_columns import ticker_column
from volcp_tui.prices.naming import stem, ticker_from_file
from volcp_tui.prices.notes import Note
from volcp_tui.prices.outline import NO_DATES, find_column, find_outline, read_head
from volcp_tui.prices.plain import RawCells, plain_days
from volcp_tui.prices.row_keys import repeated_share, row_tickers, tell_apart
from volcp_tui.prices.tables import Row, Table
from volcp_tui.prices.values import Values, checked_returns, looks_like_returns, refuse_returns
from volcp_tui.prices.vocabulary import DATE_WORDS, Field, key
from volcp_tui.settings.values import Reading
from volcp_tui.text import counted, printable, quoted

_DATE_IN_NAME = re.compile(
    r"(?<!\d)(?:\d{4}[-_.]?\d\d[-_.]?\d\d|\d\d[-_.]?(?:[A-Za-z]{3}|\d\d)[-_.]?(?:\d{4}|\d\d))(?!\d)"
)


@dataclass(eq=False)
class FileContent:
    blocks: list[Block] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    headers: list[Row] = field(default_factory=list)
    date_orders: dict[tuple[str, ...], str | None] = field(default_factory=dict)
    """By header: the order of day and month that the file proves, or None if it could not be read for want of one."""


def read_file(file: str, data: bytes, reading: Reading) -> FileContent:
    content = FileContent()
    for table in open_tables(file, file, data, reading.encoding):
        if isinstance(table, Note):
            content.notes.append(table)
            continue
        if _is_own_output(table):
            continue
        try:
            if (next_table := _TableReader(table, reading).read_into(content)) is not None:
                _read_later_tables(table, next_table, reading, content)
        except InputError as error:
            content.notes.append(skipped(table.file, error))
    return content


def _is_own_output(table: Table) -> bool:
    """A snapshot or history saved among the prices."""
    return (table.text or b"").startswith(b"date,ticker,age,since,p_recent,")


def _read_later_tables(table: Table, first: int, reading: Reading, content: FileContent) -> None:
    """Tables stacked under the first, each with a title or a header of its own."""
    rows = list(table.rows())
    while True:
        rest = partial(map, rows.__getitem__, range(first, len(rows)))
        try:
            more = _TableReader(replace(table, rows=rest, text=None, first_line=first + 1), reading).read_into(content)
        except InputError as error:
            content.notes.append(Note("skipped-rows", f"skipped line {first + 1} onwards: {error}", table.file))
            return
        if more is None:
            return
        first += more


@lru_cache(maxsize=32)
def _read_shared_dates(raw: bytes, size: int, date_format: str | None) -> Dates:
    """Files of one market mostly have the same dates, and then share one array."""
    return _read_raw_dates(np.frombuffer(raw, f"S{size}"), date_format)


def _read_raw_dates(cells: RawCells, date_format: str | None) -> Dates:
    days = None if date_format else plain_days(cells)
    return read_dates(as_text(cells), date_format) if days is None else Dates(days, None)


def _read_date_cells(cells: Cells, date_format: str | None) -> Dates:
    if isinstance(cells, list):
        return read_dates(cells, date_format)
    if cells.nbytes > limits.MEBIBYTE:
        return _read_raw_dates(cells, date_format)
    return _read_shared_dates(cells.tobytes(), cells.itemsize, date_format)


def _turned_if_dates_run_across(table: Table) -> Table:
    first = next(table.rows(), [])
    if len(first) > 3 and all(map(is_written_date, first[-3:])):
        columns = [list(column) for column in zip_longest(*table.rows(), fillvalue="")]
        return replace(table, rows=columns.__iter__, text=None)
    return table


class _TableReader:
    def __init__(self, table: Table, reading: Reading) -> None:
        self.table, self.reading = _turned_if_dates_run_across(table), reading
        self.name_dates = [found for found in _DATE_IN_NAME.findall(table.name) if read_stamp(found)][-1:]
        has_pattern = "%" in (reading.date_format or "")
        self.outline = find_outline(read_head(self.table), table.delimiter, reading.date_column, has_pattern)
        if self._is_dated_by_name():
            self.outline = replace(self.outline, date_column=None)
        elif self.outline.date_column is None:
            raise InputError(NO_DATES)
        self.columns = find_columns(self.outline, reading)
        if len(self.columns.targets) > limits.TICKERS:
            raise InputError(f"it has more than the limit of {limits.TICKERS:,} tickers")
        keys = self.outline.keys
        self.series_column = keys.index("series") if "series" in keys and self.columns.ticker is not None else None
        wanted = {self.columns.ticker, self.columns.time, self.series_column}
        for target in self.columns.targets:
            wanted |= {target.date_column, *(choice.column for choice in target.choices)}
        self.body: Body = read_body(self.table, self.outline, sorted(column for column in wanted if column is not None))
        self.values = Values(self.table, self.outline, self.body, self.columns.targets, reading)
        self.dates: dict[int | None, Dates] = {}
        self.notes: list[Note] = []

    def _is_dated_by_name(self) -> bool:
        """A file of one date for many tickers may have no date column, or one of other dates such as the listing's."""
        column = ticker_column(self.outline) if self.name_dates and any(self.outline.header) else None
        if column is None or self.reading.date_column:
            return False
        dates, names = self.outline.date_column, self.outline.cells(column)
        if dates is None or dates == column:
            return True
        named = {day for text in self.name_dates if (stamp := read_stamp(text)) for day in stamp.days if day}
        listed = {day for text in self.outline.cells(dates) if (stamp := read_stamp(text)) for day in stamp.days}
        return self.outline.keys[dates] not in DATE_WORDS and len(set(names)) == len(names) > 1 and not named & listed

    def note(self, kind: str, message: str, ticker: str | None = None, day: int | None = None) -> None:
        note = Note(kind, message, self.table.file, ticker, day)
        if note not in self.notes[-3:]:
            self.notes.append(note)

    def read_into(self, content: FileContent) -> int | None:
        """Returns the row on which another table starts, if one does."""
        if len(self.columns.targets) > 1 and field_of(stem(self.table.name)) is Field.OTHER:
            raise InputError(f"its name says that it holds {quoted(stem(self.table.name))}, not closing prices")
        header = tuple(self.outline.keys)
        content.headers.append(self.outline.header)
        try:
            for target in self.columns.targets:
                if target.date_column not in self.dates:
                    self.dates[target.date_column] = self._read_dates(target.date_column)
        except AmbiguousDates:
            content.date_orders[header] = None
            raise
        blocks = [block for target in self.columns.targets if (block := self._read_target(target))]
        if not blocks:
            raise InputError(f"no row has a date and a number in {quoted(self.columns.targets[0].choices[0].heading)}")
        returns = [block for block in blocks if block.kind == "prices" and looks_like_returns(block.values)]
        if returns:
            raise refuse_returns(returns[0].column, returns[0].values)
        for flag, name in self.reading.named_columns.items():
            if find_column(self.outline.header, name) is None:
                self.note("assumed", f"no column {quoted(name)} for {flag}; the usual one was used")
        for remark in self.body.remarks:
            self.note("skipped-rows", remark)
        is_named_in_ascii = all(ticker.isascii() for block in blocks for ticker in block.tickers)
        remarks = [self.columns.remark, *(dates.remark for dates in self.dates.values())]
        for assumption in filter(None, remarks if is_named_in_ascii else [self.table.remark, *remarks]):
            self.note("assumed", assumption)
        if order := next(iter(self.dates.values())).order:
            content.date_orders.setdefault(header, order)
        content.blocks += blocks
        content.notes += self.notes
        return self.body.next_table

    def _read_dates(self, column: int | None) -> Dates:
        if column is not None:
            return _read_date_cells(self.body.columns[column], self.reading.date_format)
        return read_dates(self.name_dates * len(self.body.lines), self.reading.date_format)

    def _kind(self, choice: Choice, values: Floats) -> str:
        is_crsp = choice.field is Field.RETURN and "permno" in self.outline.keys
        if self.reading.values == "prices":
            if choice.field is Field.RETURN and not is_crsp:
                raise refuse_returns(choice.heading, values)
            return "returns" if is_crsp else "prices"
        if choice.field is not None and choice.field <= Field.PRICE and not (values <= 0).any():
            self.note("assumed", f"{quoted(choice.heading)} holds prices, and was read so in spite of --values")
            return "prices"
        return self.reading.values

    def _read_target(self, target: Target) -> Block | None:
        choice = self.values.best(target)
        values, dates = self.values.of(choice.column), self.dates[target.date_column]
        ticker = target.ticker or ticker_from_file(self.table.name)
        if np.isnan(values).all():
            return None
        named = None if self.columns.ticker is not None else ticker
        if choice is not target.choices[0]:
            unusable = quoted(target.choices[0].heading)
            self.note("assumed", f"{unusable} is mostly unusable, so {quoted(choice.heading)} was read", named)
        kind = self._kind(choice, values)
        if kind != "prices":
            if kind != "percent-returns" and "%" in "".join(self.outline.cells(choice.column)):
                raise InputError(f"{quoted(choice.heading)} is in percent; read it with --values percent-returns")
            values = checked_returns(choice.heading, values, kind)
        elif key(choice.heading) in ("prc", "dlyprc", "mthprc"):
            values = np.abs(values)  # CRSP marks a bid-ask midpoint with a minus sign
        rows = self._usable_rows(target, choice, values, dates, named)
        if not rows.any():
            return None
        is_close = choice.field in (Field.CLOSE, Field.LAST) or key(choice.heading) == "prc"
        block = Block(
            (self.table.file,),
            printable(choice.heading),
            [ticker],
            dates.days,
            values,
            kind,
            seconds=dates.seconds,
            maybe_unadjusted=is_close and kind == "prices",
        )
        return self._with_row_keys(block if rows.all() else block.select(np.flatnonzero(rows)), rows)

    def _usable_rows(self, target: Target, choice: Choice, values: Floats, dates: Dates, ticker: str | None) -> Flags:
        has_value, has_day = ~np.isnan(values), dates.days != NO_DAY
        if (undated := has_value & ~has_day).any():
            row = int(undated.argmax())
            cell = (
                "" if target.date_column is None else as_text(self.body.columns[target.date_column][row : row + 1])[0]
            )
            where = f"{quoted(cell)} on line {self.body.lines[row]}"
            if undated.sum() > max(3, has_value.sum() / 4) or not has_day.any():
                raise InputError(f"{where} is not a date; give the pattern with --date-format, or see --date-column")
            self.note("skipped-rows", f"skipped {counted(int(undated.sum()), 'row')} without a date, first {where}")
        if (unreadable := self.values.unreadable(choice) & has_day).any():
            row = int(unreadable.argmax())
            where = (
                f"{quoted(as_text(self.body.columns[choice.column][row : row + 1])[0])} on line {self.body.lines[row]}"
            )
            if unreadable.sum() > has_value.sum() and len(self.columns.targets) == 1:
                raise InputError(f"{where} is not a number; see --price-column and --decimal")
            message = f"dropped {counted(int(unreadable.sum()), 'price')} that cannot be read, first {where}"
            self.note("bad-price", message, ticker, int(dates.days[row]))
        rows: Flags = has_value & has_day
        if rows[-1] and self.values.looks_cut_off(choice.column):
            rows[-1] = False
            self.note("skipped-rows", "skipped the last row, which looks cut off", ticker, int(dates.days[-1]))
        return rows

    def _texts(self, column: int, rows: Flags) -> list[str]:
        cells = as_text(self.body.columns[column])
        return cells if rows.all() else [cell for cell, kept in zip(cells, rows.tolist(), strict=True) if kept]

    def _with_row_keys(self, block: Block, rows: Flags) -> Block | None:
        """Add each row's ticker and time of day."""
        names = None
        if self.columns.ticker is not None:
            series_codes = None if self.series_column is None else self._texts(self.series_column, rows)
            names = row_tickers(self._texts(self.columns.ticker, rows), series_codes)
            if unnamed := names.count(""):
                self.note("skipped-rows", f"skipped {counted(unnamed, 'row')} without a ticker")
        codes = None if names is None else encode(names)[1]
        repeats = repeated_share(block.days, codes)
        if repeats and self.columns.time is not None:
            clocks, clock_codes = encode(self._texts(self.columns.time, rows))
            block = replace(block, seconds=np.array([clock_seconds(clock) for clock in clocks])[clock_codes])
        if repeats > 0.02 and len(block.days) > 5:
            moments = block.days * 0 if block.seconds is None else np.unique(block.seconds, return_inverse=True)[1]
            copies = repeated_share(block.days, codes, moments, np.unique(block.values, return_inverse=True)[1])
            clashes = repeated_share(block.days, codes, moments) - copies
            if clashes * len(block.days) > 1.5:
                is_one_series = len(self.columns.targets) == 1
                found = (
                    tell_apart(self.table, self.outline, rows, block.days, moments, names) if is_one_series else None
                )
                if found is None and clashes > 0.3 and moments.max() < 5:
                    raise InputError("most dates have several different prices, and no ticker or time column says why")
                names = found or names
        if names is None:
            return block
        tickers, codes = encode(names)
        if len(tickers) > limits.TICKERS:
            raise InputError(f"it has more than the limit of {limits.TICKERS:,} tickers")
        block = replace(block, tickers=tickers, codes=codes)
        if "" in tickers:
            block = block.select(np.flatnonzero(codes != tickers.index("")))
        return block if len(block.days) else None
