"""The labels file: a ticker, its name and its sector on each row."""

from pathlib import Path

from volcp_tui.errors import InputError, cause
from volcp_tui.prices.cells.vocabulary import NAME_WORDS, SECTOR_WORDS, TICKER_WORDS, key
from volcp_tui.prices.files.tables import delimited_rows, trim
from volcp_tui.prices.layout.naming import clean_ticker
from volcp_tui.prices.series import Label
from volcp_tui.text import printable

_NAME_HEADINGS = (*NAME_WORDS, "security", "companyname", "description")


def read_labels(path: Path, encoding: str | None) -> dict[str, Label]:
    """Keyed by the ticker in upper case."""
    try:
        if not path.is_file():
            raise InputError("no such labels file")
        rows = [[trim(cell) for cell in row] for row in delimited_rows(path.read_bytes(), encoding) if any(row)]
    except (OSError, InputError) as error:
        raise InputError(f"{path}: {cause(error)}") from None
    if not any(len(row) > 1 for row in rows):
        raise InputError(f"{path}: a labels file needs the columns ticker, name and sector")

    columns: list[int | None] = [0, 1, 2]
    for index, row in enumerate(rows[:5]):
        keys = [key(cell) for cell in row]
        found = [
            next((keys.index(word) for word in words if word in keys), None)
            for words in (TICKER_WORDS, _NAME_HEADINGS, SECTOR_WORDS)
        ]
        if found[0] is not None and len(set(found) - {None}) > 1:
            columns, rows = found, rows[index + 1 :]
            break
    labels = {}
    for row in rows:
        ticker, name, sector = (row[at] if at is not None and at < len(row) else "" for at in columns)
        labels[clean_ticker(ticker).upper()] = Label(printable(name), printable(sector))
    return labels
