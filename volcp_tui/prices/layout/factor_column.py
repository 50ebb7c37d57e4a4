"""A column that says how to adjust a table's prices."""

from volcp_tui.prices.cells.vocabulary import DIVISOR_WORDS, FACTOR_WORDS, MULTIPLIER_WORDS, SPLIT_WORDS, Field
from volcp_tui.prices.layout.price_columns import PriceColumn
from volcp_tui.prices.layout.structure import TableStructure

_BEST_FIRST = (*DIVISOR_WORDS, *MULTIPLIER_WORDS, *FACTOR_WORDS, *SPLIT_WORDS)


def find_factor_column(structure: TableStructure, price: PriceColumn) -> int | None:
    if price.field not in (Field.CLOSE, Field.LAST, Field.PRICE, Field.VALUE):
        return None
    return next((structure.words.index(word) for word in _BEST_FIRST if word in structure.words), None)
