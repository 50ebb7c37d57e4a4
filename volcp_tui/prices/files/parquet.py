"""A Parquet file as a table."""

import io
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from volcp_tui.prices import limits
from volcp_tui.prices.files.libraries import blaming_the_file, require_library, stored_cell
from volcp_tui.prices.files.table import Row, Table

if TYPE_CHECKING:
    import pandas as pd


def parquet_table(file: str, name: str, data: bytes) -> Table:
    return Table(file, name, partial(_rows_of, _read_frame(data)))


def _read_frame(data: bytes) -> "pd.DataFrame":
    """Go through pandas, which restores the index and the levels of headings that it saved."""
    require_library("pyarrow", "Parquet")
    import pandas as pd
    import pyarrow.parquet

    with blaming_the_file():
        source = pyarrow.parquet.ParquetFile(io.BytesIO(data))
    limits.check_cell_count(source.metadata.num_rows * source.metadata.num_columns, limits.PARQUET_CELLS)
    with blaming_the_file():
        table = source.read(use_pandas_metadata=True)
        table.validate(full=True)  # damaged text would otherwise fail only when its cell is reached
        frame: pd.DataFrame = table.to_pandas()
    return frame.reset_index(drop=isinstance(frame.index, pd.RangeIndex), allow_duplicates=True)


def _rows_of(frame: "pd.DataFrame") -> Iterator[Row]:
    import pandas as pd

    for level in range(frame.columns.nlevels):
        yield [str(label) for label in frame.columns.get_level_values(level)]
    for values in frame.itertuples(index=False, name=None):
        yield ["" if value is pd.NaT or value is pd.NA else stored_cell(value) for value in values]
