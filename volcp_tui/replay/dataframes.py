"""Columns as a DataFrame. pandas is imported on first use, since the app never needs it."""

from typing import TYPE_CHECKING

from volcp_tui.arrays import Columns

if TYPE_CHECKING:
    import pandas as pd


def to_frame(columns: Columns, index: str | None = None) -> "pd.DataFrame":
    import pandas as pd

    # Nanoseconds are the one unit that every supported pandas aligns with its own dates.
    converted = {
        name: values.astype("M8[ns]") if values.dtype.kind == "M" else values for name, values in columns.items()
    }
    frame = pd.DataFrame(converted, copy=True)
    return frame if index is None else frame.set_index(index)
