"""Names for the array types that the layers pass to each other."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Shares = NDArray[np.float32]
"""From 0 to 1, where there are millions and seven digits will do."""
Ints = NDArray[np.signedinteger[Any]]
Flags = NDArray[np.bool_]
Columns = dict[str, NDArray[Any]]


def as_dates(days: Ints) -> NDArray[np.datetime64]:
    """Day numbers (see `volcp_tui.support.days`) as NumPy dates."""
    return days.astype("datetime64[D]")
