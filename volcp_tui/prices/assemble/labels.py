"""The labels file: a ticker, its name and its sector on each row."""

from pathlib import Path
from typing import NamedTuple

from volcp_tui.errors import InputError, cause
from volcp_tui.prices import limits
from volcp_tui.prices.cells.columns import trim
from volcp_tui.prices.cells.spelling import normalise
from volcp_tui.prices.cells.vocabulary import NAME_WORDS, SECTOR_WORDS, TICKER_WORDS
from volcp_tui.prices.files.decoding import Decoded, to_utf8
from volcp_tui.prices.files.delimited import rows_of_words
from volcp_tui.prices.files.table import TextRow
from volcp_tui.prices.layout.ticker_names import clean_ticker
from volcp_tui.prices.notes import Note, NoteKind
from volcp_tui.prices.series import Label
from volcp_tui.settings.values import Reading
from volcp_tui.support.text import printable

_NAME_HEADINGS = (*NAME_WORDS, "security", "companyname", "description", "название", "наименование", "銘柄名", "종목명")
_ROWS_SEARCHED_FOR_HEADER = 5


class _Columns(NamedTuple):
    ticker: int | None
    name: int | None
    sector: int | None


def labels_for(tickers: list[str], reading: Reading, former_names: dict[str, str]) -> dict[str, Label]:
    """A ticker that the labels file does not list gets an empty label."""
    known = _read_labels(reading.labels, reading.encoding) if reading.labels else {}
    known = {former_names[name]: label for name, label in known.items() if name in former_names} | known
    return {ticker: known.get(ticker.upper(), Label()) for ticker in tickers}


def label_notes(reading: Reading) -> list[Note]:
    """Say so if the encoding of the labels file was a guess. A file that cannot be read is left to `labels_for`."""
    if reading.labels is None:
        return []
    try:
        remark = _decoded(reading.labels, reading.encoding).remark
    except (OSError, InputError):
        return []
    return [Note(NoteKind.ASSUMED, remark, printable(reading.labels.name))] if remark else []


def _read_labels(path: Path, encoding: str | None) -> dict[str, Label]:
    try:
        rows = _read_rows(path, encoding)
    except (OSError, InputError) as error:
        raise InputError(f"{path}: {cause(error)}") from None
    columns, first_row = _find_columns(rows)
    labels = {}
    for row in rows[first_row:]:
        ticker, name, sector = (_cell(row, column) for column in columns)
        labels[clean_ticker(ticker).upper()] = Label(printable(name), printable(sector))
    return labels


def _decoded(path: Path, encoding: str | None) -> Decoded:
    if not path.is_file():
        raise InputError("no such labels file")
    limits.check_file_size(path.stat().st_size)
    return to_utf8(path.read_bytes(), encoding)


def _read_rows(path: Path, encoding: str | None) -> list[TextRow]:
    text = _decoded(path, encoding).text
    rows = [[trim(cell) for cell in row] for row in rows_of_words(text) if any(row)]
    if not any(len(row) > 1 for row in rows):
        raise InputError("a labels file needs the columns ticker, name and sector")
    return rows


def _find_columns(rows: list[TextRow]) -> tuple[_Columns, int]:
    """Return the columns, and the first row under the header if there is one."""
    for index, row in enumerate(rows[:_ROWS_SEARCHED_FOR_HEADER]):
        words = [normalise(cell) for cell in row]
        columns = _Columns(_find(TICKER_WORDS, words), _find(_NAME_HEADINGS, words), _find(SECTOR_WORDS, words))
        further_columns = {columns.name, columns.sector} - {columns.ticker, None}
        if columns.ticker is not None and further_columns:
            return columns, index + 1
    return _Columns(ticker=0, name=1, sector=2), 0


def _find(wanted: tuple[str, ...], words: list[str]) -> int | None:
    return next((words.index(word) for word in wanted if word in words), None)


def _cell(row: TextRow, column: int | None) -> str:
    return row[column] if column is not None and column < len(row) else ""
