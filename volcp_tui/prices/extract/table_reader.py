"""A laid-out table's rows to blocks, with a note for everything that was left out or inferred."""

import numpy as np

from volcp_tui.arrays import Flags, Floats
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.date_columns import NO_DAY, Dates, read_date_cells
from volcp_tui.prices.cells.vocabulary import Field, key
from volcp_tui.prices.extract.blocks import Block
from volcp_tui.prices.extract.body import as_text, read_body
from volcp_tui.prices.extract.row_keys import RowKeys
from volcp_tui.prices.extract.values import Values, checked_returns, looks_like_returns, refuse_returns
from volcp_tui.prices.layout.columns import Choice, Target
from volcp_tui.prices.layout.detection import Layout
from volcp_tui.prices.layout.naming import ticker_from_file
from volcp_tui.prices.layout.structure import find_column
from volcp_tui.prices.notes import Note, NoteKind
from volcp_tui.settings.values import Reading
from volcp_tui.text import counted, printable, quoted

_CRSP_PRICES = ("prc", "dlyprc", "mthprc")
"""Unadjusted, and negative for a bid-ask midpoint."""


class TableReader:
    def __init__(self, layout: Layout, reading: Reading) -> None:
        self._layout, self._reading = layout, reading
        self._table, self._outline, self._targets = layout.table, layout.outline, layout.columns.targets
        self.body = read_body(layout.table, layout.outline, layout.wanted_columns)
        self._values = Values(layout.table, layout.outline, self.body, self._targets, reading)
        self._dates = {column: self._read_dates(column) for column in {target.date_column for target in self._targets}}
        self.date_order = self._dates[self._targets[0].date_column].order
        self.notes: list[Note] = []

    def _read_dates(self, column: int | None) -> Dates:
        cells = [self._layout.date_in_name] * len(self.body.lines) if column is None else self.body.columns[column]
        return read_date_cells(cells, self._reading.date_format)

    def _note(self, kind: NoteKind, message: str, ticker: str | None = None, day: int | None = None) -> None:
        note = Note(kind, message, self._table.file, ticker, day)
        if note not in self.notes[-3:]:  # each column of a wide table meets the same bad rows
            self.notes.append(note)

    def read(self) -> list[Block]:
        blocks = [block for target in self._targets if (block := self._read_target(target))]
        if not blocks:
            raise InputError(f"no row has a date and a number in {quoted(self._targets[0].choices[0].heading)}")
        for block in blocks:
            if block.kind == "prices" and looks_like_returns(block.values):
                raise refuse_returns(block.column, block.values)

        for remark in self.body.remarks:
            self._note(NoteKind.SKIPPED_ROWS, remark)
        assumptions = [self._layout.columns.remark, *(dates.remark for dates in self._dates.values())]
        if not all(ticker.isascii() for block in blocks for ticker in block.tickers):
            assumptions.append(self._table.remark)  # a wrong encoding could spoil nothing but these names
        for flag, name in self._reading.named_columns.items():
            if find_column(self._outline.header, name) is None:
                assumptions.append(f"no column {quoted(name)} for {flag}; the usual one was used")
        for assumption in filter(None, assumptions):
            self._note(NoteKind.ASSUMED, assumption)
        return blocks

    def _read_target(self, target: Target) -> Block | None:
        choice = self._values.best(target)
        values, dates = self._values.of(choice.column), self._dates[target.date_column]
        if np.isnan(values).all():
            return None
        ticker = target.ticker or ticker_from_file(self._table.name)
        subject = ticker if self._layout.columns.ticker is None else None
        if choice is not target.choices[0]:
            unusable = quoted(target.choices[0].heading)
            self._note(
                NoteKind.ASSUMED, f"{unusable} is mostly unusable, so {quoted(choice.heading)} was read", subject
            )
        kind, is_crsp_price = self._kind(choice, values), key(choice.heading) in _CRSP_PRICES
        if kind != "prices":
            values = checked_returns(choice.heading, values, kind)
        elif is_crsp_price:
            values = np.abs(values)
        rows = self._usable_rows(target, choice, values, subject)
        if not rows.any():
            return None
        block = Block(
            (self._table.file,),
            printable(choice.heading),
            [ticker],
            dates.days,
            values,
            kind,
            seconds=dates.seconds,
            maybe_unadjusted=kind == "prices" and (choice.field in (Field.CLOSE, Field.LAST) or is_crsp_price),
        )
        keyed, unnamed = RowKeys(self._layout, self.body, rows).apply(block)
        if unnamed:
            self._note(NoteKind.SKIPPED_ROWS, f"skipped {counted(unnamed, 'row')} without a ticker")
        return keyed if len(keyed.days) else None

    def _kind(self, choice: Choice, values: Floats) -> str:
        kind = self._reading.values
        if kind == "prices" and choice.field is Field.RETURN:
            if "permno" not in self._outline.keys:
                raise refuse_returns(choice.heading, values)
            return "returns"
        if kind != "prices" and choice.field is not None and choice.field <= Field.PRICE and not (values <= 0).any():
            self._note(NoteKind.ASSUMED, f"{quoted(choice.heading)} holds prices, and was read so in spite of --values")
            return "prices"
        if kind in ("returns", "log-returns") and "%" in "".join(self._outline.cells(choice.column)):
            raise InputError(f"{quoted(choice.heading)} is in percent; read it with --values percent-returns")
        return kind

    def _first(self, column: int | None, rows: Flags) -> str:
        row = int(rows.argmax())
        cell = self._layout.date_in_name if column is None else as_text(self.body.columns[column][row : row + 1])[0]
        return f"{quoted(cell)} on line {self.body.lines[row]}"

    def _usable_rows(self, target: Target, choice: Choice, values: Floats, ticker: str | None) -> Flags:
        days = self._dates[target.date_column].days
        has_value, has_day = ~np.isnan(values), days != NO_DAY
        if (undated := has_value & ~has_day).any():
            first = self._first(target.date_column, undated)
            if undated.sum() > max(3, has_value.sum() / 4) or not has_day.any():
                raise InputError(f"{first} is not a date; give the pattern with --date-format, or see --date-column")
            self._note(
                NoteKind.SKIPPED_ROWS, f"skipped {counted(int(undated.sum()), 'row')} without a date, first {first}"
            )
        if (unreadable := self._values.unreadable(choice) & has_day).any():
            first = self._first(choice.column, unreadable)
            if unreadable.sum() > has_value.sum() and len(self._targets) == 1:
                raise InputError(f"{first} is not a number; see --price-column and --decimal")
            message = f"dropped {counted(int(unreadable.sum()), 'price')} that cannot be read, first {first}"
            self._note(NoteKind.BAD_PRICE, message, ticker, int(days[unreadable.argmax()]))
        rows: Flags = has_value & has_day
        if rows[-1] and self._values.looks_cut_off(choice.column):
            rows[-1] = False
            self._note(NoteKind.SKIPPED_ROWS, "skipped the last row, which looks cut off", ticker, int(days[-1]))
        return rows
