"""Which columns of a table with a header could hold the prices, and a remark on others that might have been meant."""

from dataclasses import dataclass, replace

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.headings import field_of, looks_like_ticker
from volcp_tui.prices.cells.vocabulary import FACTOR_HEADINGS, QUANTITY_WORDS, Field
from volcp_tui.prices.layout import wide
from volcp_tui.prices.layout.structure import (
    TableStructure,
    are_row_numbers,
    are_whole_numbers,
    moves_like_prices,
    stay_together,
)
from volcp_tui.prices.layout.ticker_names import clean_ticker
from volcp_tui.settings.values import TableShape
from volcp_tui.support.text import listed, quoted

_INITIALS = {"o": Field.OTHER, "h": Field.OTHER, "l": Field.OTHER, "c": Field.CLOSE}
_WIDTHS_OF_ONE_TICKER = range(5, 12)
_MOST_LISTED_HEADINGS = 8
_MOST_COMPARED_FIGURES = 6


@dataclass(frozen=True)
class PriceColumn:
    """A column that could be read for a series, with the ticker that its heading gives, if any."""

    index: int
    heading: str
    field: Field | None = None
    ticker: str = ""


def numbered_column(index: int) -> PriceColumn:
    """For a table without a header."""
    return PriceColumn(index, f"column {index + 1}")


def describe_column(structure: TableStructure, index: int) -> PriceColumn:
    heading = structure.header[index]
    ticker = clean_ticker(structure.ticker_row[index]) if structure.ticker_row else ""
    return PriceColumn(index, heading, field_of(heading), ticker)


def find_price_columns(structure: TableStructure, columns: list[int], shape: TableShape | None) -> list[PriceColumn]:
    """Choose among `columns`. The shape is LONG if there is a column of tickers, and otherwise what the user says."""
    figures = wide.figure_columns(structure, columns)
    if shape is TableShape.WIDE and figures and not structure.ticker_row:
        return _headed_as_tickers(structure, wide.all_series_columns(structure, columns))
    priced = _headed_as_prices(structure, columns)
    if not structure.ticker_row:
        if shape is None and _are_names(structure, priced, figures):
            priced = []
        elif not priced or _have_rival_headings(priced):
            joined = _headed_as_ticker_and_price(structure, figures)
            priced = joined if len(joined) >= len(priced) else priced
    found = priced or _without_price_heading(structure, figures, shape)
    if not found:
        raise _no_price_error(structure, columns, may_be_wide=shape is None and len(figures) > 1)
    return found


def find_factor_column(structure: TableStructure, price: PriceColumn) -> int | None:
    if price.field not in (Field.CLOSE, Field.LAST, Field.PRICE, Field.VALUE):
        return None
    return next((structure.words.index(word) for word in FACTOR_HEADINGS if word in structure.words), None)


def unread_remark(structure: TableStructure, columns: list[int], read: list[PriceColumn], is_long: bool) -> str | None:
    """`read` has the candidates among `columns`, with the best first."""
    if structure.ticker_row:
        return None
    taken = {column.index for column in read}
    unread = [column for column in columns if column not in taken and _holds_figures(structure, column)]
    if tickers := {column.ticker for column in read if column.ticker}:
        return _left_out_of_wide_table(structure, unread, tickers, are_joined=read[0].field is not None)
    doubtful = _doubtful_beside(structure, wide.figure_columns(structure, unread), read[0])
    heading = quoted(read[0].heading)
    if doubtful:
        flags = "--price-column" if is_long else "--price-column and --layout"
        return f"{heading} was read, and not {_listed_headings(structure, doubtful)}; see {flags}"
    is_stand_in = read[0].field is None and field_of(read[0].heading) is Field.OTHER
    return f"{heading} was read, for want of a close" if is_stand_in else None


def uses_initials(structure: TableStructure) -> bool:
    """In capitals O, H, L and C are tickers too, so they must then stand in that order in a narrow table."""
    if all(initial in structure.header for initial in _INITIALS):
        return True
    return structure.width in _WIDTHS_OF_ONE_TICKER and "".join(structure.words).count("ohlc") == 1


def _are_names(structure: TableStructure, priced: list[PriceColumn], figures: list[int]) -> bool:
    """Say whether the headings that seem to be those of prices are rather the names of series."""
    if not priced or any(column.field is Field.CLOSE for column in priced):
        return False
    if wide.are_all_tickers([structure.header[column] for column in figures]):
        return True
    return wide.is_one_name_among_others(structure, [column.index for column in priced], figures)


def _without_price_heading(
    structure: TableStructure, figures: list[int], shape: TableShape | None
) -> list[PriceColumn]:
    if not figures or structure.ticker_row:
        return []
    if len(figures) == 1:
        return _only_series(structure, figures[0], shape)
    if not wide.could_be_tickers(structure, figures):
        return []
    series = [column for column in figures if not wide.is_side_figure(structure, column)]
    if len(series) == 1:
        return _only_series(structure, series[0], shape)
    return _headed_as_tickers(structure, series) if shape is None else []


def _only_series(structure: TableStructure, column: int, shape: TableShape | None) -> list[PriceColumn]:
    """A heading such as Average or Index does not name the series, so the file does."""
    heading = structure.header[column]
    is_figure = field_of(heading) is Field.OTHER
    if is_figure and structure.words[column] in QUANTITY_WORDS:
        return []
    is_word = (is_figure or structure.words[column] == "index") and not looks_like_ticker(heading)
    return [PriceColumn(column, heading)] if shape or is_word else _headed_as_tickers(structure, [column])


def _no_price_error(structure: TableStructure, columns: list[int], may_be_wide: bool) -> InputError:
    numeric = [column for column in columns if structure.cells(column) and structure.is_numeric(column)]
    if not numeric:
        return InputError("no column beside the dates holds numbers")
    headings = [quoted(structure.header[column]) for column in columns if structure.header[column]]
    names = listed(headings, _MOST_LISTED_HEADINGS) or "its columns"
    advice = ", or read each as a series with --layout wide" if may_be_wide and not structure.ticker_row else ""
    return InputError(f"no close or price column among {names}; name one with --price-column{advice}")


def _headed_as_prices(structure: TableStructure, columns: list[int]) -> list[PriceColumn]:
    described = [describe_column(structure, column) for column in columns]
    if uses_initials(structure):
        described = [
            replace(column, field=_INITIALS.get(structure.words[column.index], column.field)) for column in described
        ]
    priced = [column for column in described if column.field not in (None, Field.OTHER)]
    others = [column.index for column in described if column.field is Field.OTHER]
    return [column for column in priced if not _is_turnover(structure, column, others)]


def _is_turnover(structure: TableStructure, column: PriceColumn, others: list[int]) -> bool:
    """Beside open and high a "value" is the turnover, unless it keeps close to them as a mid or a NAV does."""
    if column.field is not Field.VALUE or len(others) <= 1:
        return False
    return not any(stay_together(structure, column.index, other) for other in others[:_MOST_COMPARED_FIGURES])


def _have_rival_headings(priced: list[PriceColumn]) -> bool:
    first = priced[0]
    return any(column.field is first.field and column.heading != first.heading for column in priced)


def _headed_as_ticker_and_price(structure: TableStructure, figures: list[int]) -> list[PriceColumn]:
    joined = wide.split_headings(structure, figures)
    return [PriceColumn(index, structure.header[index], field, ticker) for index, (ticker, field) in joined.items()]


def _headed_as_tickers(structure: TableStructure, figures: list[int]) -> list[PriceColumn]:
    columns = []
    taken: set[str] = set()
    for index in figures:
        heading = structure.header[index]
        name = clean_ticker(heading)
        ticker = f"{name} (column {index + 1})" if name in taken else name
        taken.add(name)
        columns.append(PriceColumn(index, heading, ticker=ticker))
    return columns


def _holds_figures(structure: TableStructure, column: int) -> bool:
    cells = structure.cells(column)
    if not cells or not structure.is_numeric(column):
        return False
    may_count_rows = column < (structure.date_column or 0) and all(cell.isdecimal() for cell in cells)
    return not (may_count_rows and are_row_numbers(cells))


def _left_out_of_wide_table(
    structure: TableStructure, unread: list[int], tickers: set[str], are_joined: bool
) -> str | None:
    left_out = [
        column for column in unread if not (are_joined and wide.is_figure_of(structure.header[column], tickers))
    ]
    if not left_out:
        return None
    could_be_read = bool(wide.all_series_columns(structure, left_out))
    advice = "; see --layout wide" if could_be_read else ""
    return f"not read as a series: {_listed_headings(structure, left_out)}{advice}"


def _doubtful_beside(structure: TableStructure, unread: list[int], chosen: PriceColumn) -> list[int]:
    """Beside an open or a volume, further columns are taken for figures of the same security."""
    if chosen.field is None:
        return unread
    unknown = [column for column in unread if field_of(structure.header[column]) is None]
    if chosen.field is Field.VALUE:
        return unknown
    if len(unknown) < len(unread):
        return []
    return [
        column
        for column in unknown
        if moves_like_prices(structure, column) and not are_whole_numbers(structure, column)
    ]


def _listed_headings(structure: TableStructure, columns: list[int]) -> str:
    headings = {column: structure.header[column] for column in columns}
    return listed([quoted(heading) if heading else f"column {column + 1}" for column, heading in headings.items()])
