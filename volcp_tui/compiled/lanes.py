"""Eight doubles as one Numba value.

Numba does not vectorise loops that call log or exp, or that look for a minimum. Kernels written on `Lanes` are SIMD
by construction, and LLVM splits the eight lanes to suit the processor.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH = 8
TAG_BITS = 20

Lanes = Any
"""In annotations: a value of the Numba type below, which has no Python counterpart."""

_DOUBLES = ir.VectorType(ir.DoubleType(), WIDTH)
_WORDS = ir.VectorType(ir.IntType(64), WIDTH)
_FRACTION_BITS = 52
_EXPONENT_BIAS = 1023
_MAGIC = 2.0**_FRACTION_BITS + _EXPONENT_BIAS
"""Added to a whole number, this leaves that number's biased exponent in the lowest bits."""


class _LanesType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_LANES = _LanesType()
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _DOUBLES))


def _words(value: int) -> Any:
    return ir.Constant(_WORDS, [value] * WIDTH)


def _shuffle(builder: Any, vector: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(ir.IntType(32), WIDTH), order))


def _spread(builder: Any, value: Any) -> Any:
    if isinstance(value.type, ir.VectorType):
        return value
    empty = ir.Constant(ir.VectorType(value.type, WIDTH), ir.Undefined)
    return _shuffle(builder, builder.insert_element(empty, value, ir.IntType(32)(0)), [0] * WIDTH)


def _lanewise(emit: Callable[..., Any]) -> Callable[..., Any]:
    """Numba code generation from `emit(builder, *vectors)`; a scalar argument fills all lanes."""
    return lambda context, builder, signature, args: emit(builder, *(_spread(builder, arg) for arg in args))


def _unary(emit: Callable[..., Any], result: Any = _LANES) -> Any:
    return intrinsic(lambda typing, value: (result(value), _lanewise(emit)))


def _binary(emit: Callable[..., Any]) -> Any:
    return intrinsic(lambda typing, left, right: (_LANES(left, right), _lanewise(emit)))


def _define_operator(function: Any, instruction: str) -> None:
    pairs = [(_LANES, _LANES), (_LANES, types.float64), (types.float64, _LANES)]
    type_callable(function)(lambda context: lambda left, right: _LANES if (left, right) in pairs else None)
    emit = _lanewise(lambda builder, left, right: getattr(builder, instruction)(left, right, flags=["contract"]))
    for pair in pairs:
        lower_builtin(function, *pair)(emit)


_define_operator(operator.add, "fadd")
_define_operator(operator.sub, "fsub")
_define_operator(operator.mul, "fmul")
_define_operator(operator.truediv, "fdiv")


def _llvm(name: str) -> Callable[..., Any]:
    def emit(builder: Any, value: Any) -> Any:
        kind = ir.FunctionType(_DOUBLES, [_DOUBLES])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{WIDTH}f64"), [value])

    return emit


def _pick(comparison: str) -> Callable[..., Any]:
    return lambda builder, left, right: builder.select(builder.fcmp_ordered(comparison, left, right), left, right)


def _reduce(combine: Callable[..., Any]) -> Any:
    def emit(builder: Any, value: Any) -> Any:
        for stride in (4, 2, 1):
            value = combine(builder, value, _shuffle(builder, value, [lane ^ stride for lane in range(WIDTH)]))
        return builder.extract_element(value, ir.IntType(32)(0))

    return _unary(emit, types.float64)


def _exponent(builder: Any, value: Any) -> Any:
    # Planting the exponent field in the fraction of 2**52 converts it without AVX-512's int-to-float instruction.
    field = builder.lshr(builder.bitcast(value, _WORDS), _words(_FRACTION_BITS))
    bits_of_two_to_the_52 = _words((_EXPONENT_BIAS + _FRACTION_BITS) << _FRACTION_BITS)
    planted = builder.bitcast(builder.or_(field, bits_of_two_to_the_52), _DOUBLES)
    return builder.fsub(planted, ir.Constant(_DOUBLES, [_MAGIC] * WIDTH))


def _power_of_two(builder: Any, value: Any) -> Any:
    planted = builder.fadd(value, ir.Constant(_DOUBLES, [_MAGIC] * WIDTH))
    return builder.bitcast(builder.shl(builder.bitcast(planted, _WORDS), _words(_FRACTION_BITS)), _DOUBLES)


def _tag(builder: Any, value: Any, first: Any) -> Any:
    indices = builder.add(first, ir.Constant(_WORDS, list(range(WIDTH))))
    cleared = builder.and_(builder.bitcast(value, _WORDS), _words(-1 << TAG_BITS))
    return builder.bitcast(builder.or_(cleared, indices), _DOUBLES)


def _untag(builder: Any, value: Any) -> Any:
    indices = builder.and_(builder.bitcast(value, _WORDS), _words((1 << TAG_BITS) - 1))
    return builder.extract_element(indices, ir.IntType(32)(0))


def _address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    kind = signature.args[0]
    array = context.make_array(kind)(context, builder, args[0])
    pointer = cgutils.get_item_pointer(context, builder, kind, array, args[1:3])
    return builder.bitcast(pointer, _DOUBLES.as_pointer())


def _load(typing: Any, matrix: Any, row: Any, column: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, signature, args), align=8)

    return _LANES(matrix, types.intp, types.intp), generate


def _store(typing: Any, matrix: Any, row: Any, column: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[3], _address(context, builder, signature, args), align=8)

    return types.void(matrix, types.intp, types.intp, _LANES), generate


def _look_up(typing: Any, table: Any, indices: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        # Single loads, since a gather instruction is slower than these on many processors.
        data = context.make_array(signature.args[0])(context, builder, args[0]).data
        whole = builder.fptosi(args[1], ir.VectorType(ir.IntType(32), WIDTH))
        result = ir.Constant(_DOUBLES, ir.Undefined)
        for lane in map(ir.IntType(32), range(WIDTH)):
            index = builder.zext(builder.extract_element(whole, lane), ir.IntType(64))
            result = builder.insert_element(result, builder.load(builder.gep(data, [index])), lane)
        return result

    return _LANES(table, _LANES), generate


look_up = intrinsic(_look_up)
"""look_up(table, indices), without a bounds check."""
load = intrinsic(_load)
"""load(matrix, row, column): eight neighbours in a row of a C-ordered matrix, without a bounds check."""
store = intrinsic(_store)
"""store(matrix, row, column, lanes): the reverse of `load`."""
spread = _unary(lambda builder, value: value)
"""spread(number): that number in every lane."""
sqrt = _unary(_llvm("sqrt"))
floor = _unary(_llvm("floor"))
exponent = _unary(_exponent)
"""floor(log2(x)) of positive x."""
power_of_two = _unary(_power_of_two)
"""2**k for whole k from -1022 to 1023."""
# These two go lane by lane. The three after them boil all lanes down to one number.
larger = _binary(_pick(">"))
smaller = _binary(_pick("<"))
total = _reduce(lambda builder, left, right: builder.fadd(left, right))
largest = _reduce(_pick(">"))
smallest = _reduce(_pick("<"))
tag = _binary(_tag)
"""tag(values, first): hide first, first + 1, ... in the lowest bits, so that a minimum carries its index along."""
untag = _unary(_untag, types.int64)
"""untag(number): the index that `tag` hid in it."""
