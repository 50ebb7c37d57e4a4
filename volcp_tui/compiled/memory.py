"""Arrays as kernels want them: aligned for `Lanes`, or reached through their addresses."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from volcp_tui.arrays import Floats
from volcp_tui.compiled.lanes import WIDTH


def lane_matrix(rows: int, columns: int) -> Floats:
    """Zeros, with rows padded to whole lanes that each fill one cache line."""
    columns = -(-columns // WIDTH) * WIDTH
    buffer = np.zeros(rows * columns + WIDTH)
    start = -buffer.ctypes.data // 8 % WIDTH
    return buffer[start : start + rows * columns].reshape(rows, columns)


def _pointer_to(element: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.inttoptr(args[0], context.get_value_type(signature.return_type))

    return intrinsic(lambda typing, address: (types.CPointer(element)(types.int64), generate))


# One call can read thousands of separate arrays through these. The caller keeps the arrays alive.
float64_at = _pointer_to(types.float64)
int32_at = _pointer_to(types.int32)
