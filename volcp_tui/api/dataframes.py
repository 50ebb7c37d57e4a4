"""Columns as a DataFrame. pandas is imported on first use, since the app never needs it."""

from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from volcp_tui.arrays import Columns

if TYPE_CHECKING:
    import pandas as pd


def to_frame(columns: Columns, index: str | None = None) -> "pd.DataFrame":
    import pandas as pd

    frame = pd.DataFrame({name: _for_pandas(values) for name, values in columns.items()}, copy=True)
    return frame if index is None else frame.set_index(index)


def _for_pandas(values: NDArray[Any]) -> NDArray[Any]:
    if values.dtype.kind == "M":
        return values.astype("M8[ns]")  # the one unit that every supported pandas aligns with its own dates
    if values.dtype == object and not len(values):
        return values.astype(str)  # without a value to go by, pandas would not see that it is text
    return values
