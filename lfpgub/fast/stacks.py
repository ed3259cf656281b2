"""Blocks of like shape stacked in dense arrays, so that one NumPy call works on all of them.

The last axis of every array runs over the blocks.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lfpgub.fast.floats import Matrix
from lfpgub.fast.scaling import Array

_MOST_DENSE_ENTRIES = 150_000_000
_MOST_BLOCK_WORK = 2_000_000_000
_ENTRIES_IN_CACHE = 300_000


class Stack(NamedTuple):
    """``A[r, j, l]`` is an entry of block ``sets[l]``. ``rows`` and ``columns`` slice the stacked vectors."""

    sets: Array
    A: Array
    rows: slice
    columns: slice

    def of_rows(self, vector: Array) -> Array:
        return vector[self.rows].reshape(self.A.shape[::2])

    def of_columns(self, array: Array) -> Array:
        return array[..., self.columns].reshape(*array.shape[:-1], *self.A.shape[1:])


class Stacked:
    """The first ``width`` columns of a matrix in stacked order: the ``loose`` ones of S_0, then stack by stack.

    A narrow block is padded with empty columns. ``column_at`` and ``row_at`` give each one's new place.
    ``span`` is the size to expect of each column.
    """

    def __init__(self, matrix: Matrix, width: int) -> None:
        column_set = matrix.column_set[:width]
        heights, widths = _shapes(matrix, width)
        self.m = height = int(heights[0])
        self.loose = self.size = int(widths[0])
        places: Array = np.zeros((3, len(heights)), np.intp)
        row_start, column_start, stride = places
        stride[0] = 1
        self.stacks: list[Stack] = []
        for sets in _like_shapes(heights, widths):
            shape = (int(heights[sets[0]]), max(int(widths[sets].max()), 1), len(sets))
            rows, columns = (
                slice(height, height + shape[0] * len(sets)),
                slice(self.size, self.size + shape[1] * len(sets)),
            )
            row_start[sets], column_start[sets] = height + np.arange(len(sets)), self.size + np.arange(len(sets))
            stride[sets], height, self.size = len(sets), rows.stop, columns.stop
            self.stacks.append(Stack(sets, np.zeros(shape), rows, columns))
        row_rank, column_rank = _rank_in_set(matrix.row_set), _rank_in_set(column_set)
        self.row_at: Array = row_start[matrix.row_set] + row_rank * stride[matrix.row_set]
        self.column_at: Array = column_start[column_set] + column_rank * stride[column_set]
        self.b = np.zeros(height)
        np.put(self.b, self.row_at, matrix.b)

        used = np.searchsorted(matrix.column, width)
        row, column, value = matrix.row[:used], self.column_at[matrix.column[:used]], matrix.value[:used]
        links = matrix.row_set[row] == 0
        self.linking = np.zeros((self.m, self.size))
        self.linking[row_rank[row[links]], column[links]] = value[links]
        local = np.flatnonzero(~links)[np.argsort(column[~links])]
        starts = np.searchsorted(column[local], [stack.columns.start for stack in self.stacks])
        for stack, own in zip(self.stacks, np.split(local, starts[1:])):
            stack.A[row_rank[row[own]], *np.divmod(column[own] - stack.columns.start, len(stack.sets))] = value[own]
        self.upper = self.spread(matrix.upper[:width], np.inf)
        self.span = self.spread(_spans(matrix)[:width], 1)

    def spread(self, values: Array, padding: float) -> Array:
        """A vector over the columns, in stacked order."""
        stacked = np.full(self.size, padding, values.dtype)
        stacked[self.column_at] = values
        return stacked

    def times(self, x: Array) -> Array:
        blocks = (np.einsum("rjl,jl->rl", stack.A, stack.of_columns(x)).ravel() for stack in self.stacks)
        return np.concatenate([self.linking @ x, *blocks])

    def transposed_times(self, y: Array) -> Array:
        result: Array = y[: self.m] @ self.linking
        for stack in self.stacks:
            result[stack.columns] += np.einsum("rjl,rl->jl", stack.A, stack.of_rows(y)).ravel()
        return result


def is_worth_stacking(matrix: Matrix) -> bool:
    """Whether the blocks are many and small, and the linking rows few. A step's work grows as their square."""
    heights, widths = _shapes(matrix, len(matrix.column_set))
    m, blocks = int(heights[0]), len(heights) - 1
    entries, work = (heights[1:] * widths[1:]).sum(), (heights[1:] * widths[1:] * (heights[1:] + m)).sum()
    return bool(
        blocks >= max(200, 10 * m, m * m // 5)
        and entries + m * widths.sum() <= _MOST_DENSE_ENTRIES
        and work <= _MOST_BLOCK_WORK
    )


def _spans(matrix: Matrix) -> Array:
    """1, but for the slack of a row whose limit lies far beyond what its columns add up to."""
    spans, sums = np.ones(len(matrix.upper)), np.bincount(matrix.row, np.abs(matrix.value), len(matrix.b))
    spans[matrix.unit] = np.where(matrix.unit < matrix.real, np.maximum(matrix.b * matrix.unit_sign / sums / 4, 1), 1)
    return spans


def _shapes(matrix: Matrix, width: int) -> tuple[Array, Array]:
    heights = np.bincount(matrix.row_set, minlength=matrix.sets)
    return heights, np.bincount(matrix.column_set[:width], minlength=len(heights))


def _like_shapes(heights: Array, widths: Array) -> Iterator[Array]:
    """The blocks in groups of one height, whose widths differ by less than half, small enough for the cache."""
    kind = (heights * 100 + np.ceil(np.log(np.maximum(widths, 1)) / np.log(1.5)))[1:]
    for each in sorted(set(kind.tolist())):
        sets = np.flatnonzero(kind == each) + 1
        entries = (heights[0] + heights[sets[0]]) * widths[sets].sum()
        yield from np.array_split(sets, min(len(sets), 1 + entries // _ENTRIES_IN_CACHE))


def _rank_in_set(sets: Array) -> Array:
    order = np.argsort(sets, kind="stable")
    counts = np.bincount(sets)
    rank = np.empty_like(order)
    rank[order] = np.arange(len(sets)) - (np.cumsum(counts) - counts)[sets[order]]
    return rank
