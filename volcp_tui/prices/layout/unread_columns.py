"""Remarks on columns of numbers that were not read, though they might have been meant."""

from volcp_tui.prices.cells.headings import field_of
from volcp_tui.prices.cells.vocabulary import Field
from volcp_tui.prices.layout import wide
from volcp_tui.prices.layout.price_columns import PriceColumn
from volcp_tui.prices.layout.samples import are_whole_numbers, moves_like_prices
from volcp_tui.prices.layout.structure import TableStructure, are_row_numbers
from volcp_tui.support.text import listed, quoted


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
        return f"{heading} was read, and not {_named(structure, doubtful)}; see {flags}"
    is_stand_in = read[0].field is None and field_of(read[0].heading) is Field.OTHER
    return f"{heading} was read, for want of a close" if is_stand_in else None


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
    return f"not read as a series: {_named(structure, left_out)}{advice}"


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


def _named(structure: TableStructure, columns: list[int]) -> str:
    headings = {column: structure.header[column] for column in columns}
    return listed([quoted(heading) if heading else f"column {column + 1}" for column, heading in headings.items()])
