"""Powers of two that bring a program's numbers near 1. Scaling does not change which columns make a good basis."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from lfpgub.model.numbers import Q

Array: TypeAlias = np.ndarray[Any, Any]

_PASSES = 30
_NEGLIGIBLE = -16  # An entry that is still this many binary places below 1 has no say in the scaling.


class Split(NamedTuple):
    """Numbers as mantissa · 2 ** exponent, which holds even those beyond the range of floats."""

    mantissa: Array
    exponent: Array

    def at(self, places: Array) -> "Split":
        return Split(self.mantissa[places], self.exponent[places])

    def scaled(self, shift: Array | int, most: int = 40) -> Array:
        return np.ldexp(self.mantissa, np.clip(self.exponent + shift, -200, most).astype(np.int32))


def split(numbers: Sequence[Q]) -> Split:
    """Readers share one object among equal numbers, so each object is converted only once."""
    identities = np.fromiter(map(id, numbers), np.intp, len(numbers))
    ordered = np.sort(identities)
    distinct = ordered[np.diff(ordered, prepend=-1) != 0]
    which, example = np.searchsorted(distinct, identities), np.empty(len(distinct), np.intp)
    example[which] = np.arange(len(numbers))
    pairs = np.array([_mantissa_and_exponent(numbers[at]) for at in example.tolist()]).reshape(-1, 2)
    return Split(pairs[:, 0], pairs[:, 1].astype(np.intp)).at(which)


def _mantissa_and_exponent(number: Q) -> tuple[float, int]:
    size = number.numerator.bit_length() - number.denominator.bit_length()
    if abs(size) < 1000:
        return math.frexp(number)
    return float(number / Q(2) ** size), size


def typical(exponents: Array) -> int:
    """The median. NumPy's own would load its masked arrays first."""
    return int(np.sort(exponents)[(len(exponents) - 1) // 2]) if len(exponents) else 0


def balance(row: Array, column: Array, exponent: Array, height: int, width: int) -> tuple[Array, Array]:
    """Shifts for the rows and the columns that bring the entries' geometric means near 1.

    One tiny entry would drag its whole row and column along, so the smallest are left out until none stands apart.
    """
    while True:
        row_shift, column_shift = _means(row, column, exponent, height, width)
        left = exponent + row_shift[row] + column_shift[column]
        if (least := left.min(initial=0)) > _NEGLIGIBLE:
            return row_shift, column_shift
        counts = left > min(_NEGLIGIBLE, 0.7 * least)
        row, column, exponent = row[counts], column[counts], exponent[counts]


def _means(row: Array, column: Array, exponent: Array, height: int, width: int) -> tuple[Array, Array]:
    in_row, in_column = (
        np.maximum(np.bincount(at, minlength=size), 1) for at, size in ((row, height), (column, width))
    )
    row_sum, column_sum = np.bincount(row, exponent, height), np.bincount(column, exponent, width)
    row_shift, column_shift = np.zeros(height), np.zeros(width)
    for _ in range(_PASSES):
        row_shift = -(row_sum + np.bincount(row, column_shift[column], height)) / in_row
        previous = column_shift
        column_shift = -(column_sum + np.bincount(column, row_shift[row], width)) / in_column
        if np.abs(column_shift - previous).max(initial=0) < 0.1:
            break
    return np.rint(row_shift).astype(np.intp), np.rint(column_shift).astype(np.intp)
