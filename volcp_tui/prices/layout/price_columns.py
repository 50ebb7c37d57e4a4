"""Which columns of a table with a header could hold the prices."""

from dataclasses import dataclass, replace

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.headings import field_of
from volcp_tui.prices.cells.vocabulary import Field
from volcp_tui.prices.layout import wide
from volcp_tui.prices.layout.structure import TableStructure
from volcp_tui.prices.layout.ticker_names import clean_ticker
from volcp_tui.text import listed, quoted

_INITIALS = {"o": Field.OTHER, "h": Field.OTHER, "l": Field.OTHER, "c": Field.CLOSE}
_WIDTHS_OF_ONE_TICKER = range(5, 12)
_MOST_LISTED_HEADINGS = 8


@dataclass(frozen=True)
class PriceColumn:
    """A column that could be read for a series, with the ticker that its heading gives, if any."""

    index: int
    heading: str
    field: Field | None = None
    ticker: str = ""


def describe_column(structure: TableStructure, index: int) -> PriceColumn:
    heading = structure.header[index]
    ticker = clean_ticker(structure.ticker_row[index]) if structure.ticker_row else ""
    return PriceColumn(index, heading, field_of(heading), ticker)


def find_price_columns(structure: TableStructure, columns: list[int], is_long: bool) -> list[PriceColumn]:
    """Choose among `columns`. A long table is one with a column of tickers."""
    priced = _headed_as_prices(structure, columns)
    figures = {column: structure.header[column] for column in wide.figure_columns(structure, columns)}
    if not structure.ticker_row:
        has_close = any(column.field is Field.CLOSE for column in priced)
        if not is_long and not has_close and wide.are_all_tickers(list(figures.values())):
            priced = []
        elif not priced or _have_rival_headings(priced):
            joined = _headed_as_ticker_and_price(figures)
            priced = joined if len(joined) >= len(priced) else priced
    if priced:
        return priced
    if not _are_series(structure, list(figures), is_long):
        headings = [quoted(structure.header[column]) for column in columns if structure.header[column]]
        names = listed(headings, _MOST_LISTED_HEADINGS) or "its columns"
        raise InputError(f"no close or price column among {names}; name one with --price-column")
    if is_long:
        return [PriceColumn(index, heading) for index, heading in figures.items()]
    return _headed_as_tickers(figures)


def unread_figures_remark(structure: TableStructure, columns: list[int], chosen: PriceColumn) -> str | None:
    """A heading as vague as "Value" may have been chosen over the real prices."""
    if chosen.field is not Field.VALUE:
        return None
    headings = [structure.header[column] for column in wide.figure_columns(structure, columns)]
    unread = [quoted(heading) for heading in headings if field_of(heading) is None]
    return f"{quoted(chosen.heading)} was read, and not {listed(unread)}; see --price-column" if unread else None


def _headed_as_prices(structure: TableStructure, columns: list[int]) -> list[PriceColumn]:
    described = [describe_column(structure, column) for column in columns]
    if _uses_initials(structure):
        described = [
            replace(column, field=_INITIALS.get(structure.words[column.index], column.field)) for column in described
        ]
    unwanted = {None, Field.OTHER}
    if sum(column.field is Field.OTHER for column in described) > 1:
        unwanted.add(Field.VALUE)  # beside open and high, a "value" is the turnover
    return [column for column in described if column.field not in unwanted]


def _uses_initials(structure: TableStructure) -> bool:
    """In capitals O, H, L and C are tickers too, so they must then stand in that order in a narrow table."""
    if all(initial in structure.header for initial in _INITIALS):
        return True
    return structure.width in _WIDTHS_OF_ONE_TICKER and "".join(structure.words).count("ohlc") == 1


def _have_rival_headings(priced: list[PriceColumn]) -> bool:
    first = priced[0]
    return any(column.field is first.field and column.heading != first.heading for column in priced)


def _headed_as_ticker_and_price(figures: dict[int, str]) -> list[PriceColumn]:
    return [
        PriceColumn(index, figures[index], field, ticker)
        for index, (ticker, field) in wide.split_headings(figures).items()
        if field is not Field.OTHER
    ]


def _are_series(structure: TableStructure, figures: list[int], is_long: bool) -> bool:
    if not figures or structure.ticker_row or (is_long and len(figures) > 1):
        return False
    return wide.could_be_tickers(structure, figures)


def _headed_as_tickers(figures: dict[int, str]) -> list[PriceColumn]:
    columns = []
    taken: set[str] = set()
    for index, heading in figures.items():
        name = clean_ticker(heading)
        ticker = f"{name} (column {index + 1})" if name in taken else name
        taken.add(name)
        columns.append(PriceColumn(index, heading, ticker=ticker))
    return columns
