"""Arrays as kernels want them: aligned for `Lanes`, or reached through their addresses."""

import ctypes
from collections.abc import Sequence
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from volcp_tui.arrays import Floats, Ints
from volcp_tui.compiled.lanes import WIDTH

_DOUBLE_BYTES = 8


def address_of(array: NDArray[Any]) -> int:
    """That of an empty array is 0. NumPy's own `ctypes.data` takes several times as long."""
    if not array.size:
        return 0
    return ctypes.addressof(ctypes.c_char.from_buffer(array.data)) if array.flags.writeable else array.ctypes.data


def lane_matrix(rows: int, columns: int) -> Floats:
    """Zeros, with rows padded to whole lanes that each fill one cache line."""
    columns += -columns % WIDTH
    buffer = np.zeros(rows * columns + WIDTH)
    start = -(address_of(buffer) // _DOUBLE_BYTES) % WIDTH
    return buffer[start : start + rows * columns].reshape(rows, columns)


class AddressTable:
    """The addresses of many arrays, through which one call of a kernel can read them all.

    The table keeps its arrays alive. A pickle or a copy holds the arrays alone, and finds their addresses anew.
    """

    def __init__(self, rows: Sequence[Sequence[NDArray[Any]]], width: int) -> None:
        self._rows = [[np.ascontiguousarray(array) for array in row] for row in rows]
        addresses = [[address_of(array) for array in row] for row in self._rows]
        self._addresses = np.array(addresses, np.int64).reshape(-1, width)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._rows, self._addresses.shape[1])

    def take(self, rows: Ints) -> Ints:
        """These rows' addresses, which hold only while the table lives."""
        return self._addresses[rows]


def _pointer_to(element: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.inttoptr(args[0], context.get_value_type(signature.return_type))

    return intrinsic(lambda typing, address: (types.CPointer(element)(types.int64), generate))


# In a kernel, these turn an address into something that can be indexed, without a bounds check.
float64_at = _pointer_to(types.float64)
int32_at = _pointer_to(types.int32)
int16_at = _pointer_to(types.int16)
