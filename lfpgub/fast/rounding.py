"""From an interior point to a vertex of each block, with a small simplex method run on all blocks at once."""

import numpy as np

from lfpgub.fast.floats import Fractional, Matrix
from lfpgub.fast.interior import Interior
from lfpgub.fast.scaling import Array
from lfpgub.fast.stacks import Stack, Stacked

_ZERO = 1e-9
_PROHIBITIVE = 1e6


class Vertices:
    """Each block's own basis, in the matrix's order of columns.

    ``doubt`` says, by set, how far a block's vertex is from the interior point in what it means to the other blocks.
    It is infinite where no vertex was found. Blocks with much doubt are the ones that may be essential.
    """

    def __init__(self, matrix: Matrix, system: Stacked, goal: Fractional, point: Interior) -> None:
        self._system = system
        x, (weight, is_high) = point.x[: system.size] / point.x[-1], _leanings(system, point)
        plus, minus = system.column_at[matrix.free], system.column_at[matrix.free + 1]
        weight[np.where(x[plus] < x[minus], plus, minus)] = 0  # The lesser half of a free variable would be negative.
        cost = goal.c - point.z * goal.d - point.y[: system.m] @ system.linking
        column_of = system.spread(np.arange(len(system.column_at)), -1)
        unit_of = np.empty_like(matrix.unit)
        unit_of[system.row_at] = matrix.unit
        self.x, self.is_basic = np.zeros(len(matrix.upper)), np.zeros(len(matrix.upper), bool)
        self.doubt = np.full(matrix.sets, np.inf)
        self._tableaux = []
        for stack in system.stacks:
            tableau = _Tableaux(stack, system.b, *map(stack.of_columns, (system.upper, weight, is_high)))
            is_solved = tableau.optimise(stack.of_columns(cost))
            columns, values = stack.of_columns(column_of), tableau.values()
            basic = np.take_along_axis(columns, tableau.basis, 0)
            self.is_basic[np.where(tableau.basis >= 0, basic, stack.of_rows(unit_of))] = True
            self.x[columns[columns >= 0]] = values[columns >= 0]
            shift = stack.of_columns(x) - values
            effect = np.abs(np.einsum("kjl,jl->kl", stack.of_columns(system.linking), shift)).sum(0)
            effect += np.abs(np.einsum("jl,jl->l", stack.of_columns(goal.d), shift))
            self.doubt[stack.sets] = np.where(is_solved, effect, np.inf)
            self._tableaux.append(tableau)

    def regret(self, cost: Array) -> Array:
        """By set, the most that any column would gain at these costs, which already include the linking prices."""
        stacked, regret = self._stacked(cost), np.zeros(len(self.doubt))
        for stack, tableau in zip(self._system.stacks, self._tableaux):
            regret[stack.sets] = (tableau.gains(stack.of_columns(stacked)) * (tableau.upper > 0)).max(0)
        return regret

    def at_upper(self, cost: Array) -> Array:
        """The columns that rest at their upper bounds. A fixed one does if, at these costs, it would like to rise."""
        stacked, is_high = self._stacked(cost), np.zeros(self._system.size, bool)
        for stack, tableau in zip(self._system.stacks, self._tableaux):
            turns = (tableau.upper == 0) & (tableau.gains(stack.of_columns(stacked)) > 0)
            is_high[stack.columns] = ((tableau.sign < 0) ^ turns).ravel()
        is_high = is_high[self._system.column_at]
        return np.asarray(np.pad(is_high, (0, len(self.x) - len(is_high))) & ~self.is_basic)

    def _stacked(self, cost: Array) -> Array:
        """An artificial that has no cost given is never worth raising."""
        missing = len(self._system.column_at) - len(cost)
        return self._system.spread(np.pad(cost, (0, missing), constant_values=-_PROHIBITIVE), 0)


def _leanings(system: Stacked, point: Interior) -> tuple[Array, Array]:
    """How likely each column is to be basic, and whether it leans on its upper bound rather than its lower one."""
    theta, above = (point.x / point.s)[:-1], np.full(system.size, np.inf)
    above[np.isfinite(system.upper)] = theta[system.size :]
    return np.minimum(theta[: system.size], above), above < theta[: system.size]


class _Tableaux:
    """``body[r, j, l]`` is block l's tableau, with b last. ``basis[r, l]`` is −1 for a redundant row.

    Where ``sign`` is −1, the column measures the way down from the upper bound.
    """

    def __init__(self, stack: Stack, b: Array, upper: Array, weight: Array, is_high: Array) -> None:
        """Start from the heaviest columns that make a basis."""
        self.upper, self.sign = upper, np.where(is_high, -1, 1)
        rest = stack.of_rows(b) - np.einsum("rjl,jl->rl", stack.A, np.where(is_high, upper, 0))
        self.body = np.concatenate([stack.A * self.sign, rest[:, None]], axis=1)
        self.basis = np.full(stack.A.shape[::2], -1)
        for r in range(len(self.body)):
            size = np.abs(self.body[r, :-1])
            merit = np.where(size > _ZERO, size * weight, -1)
            self.basis[r] = np.where(merit.max(0) >= 0, merit.argmax(0), -1)
            self.body[r, :-1] *= self.basis[r] >= 0
            _pivot(self.body, np.full(len(stack.sets), r), self.basis[r])

    def values(self) -> Array:
        values, (rows, blocks) = np.zeros(self.upper.shape), np.nonzero(self.basis >= 0)
        values[self.basis[rows, blocks], blocks] = self.body[rows, -1, blocks]
        return np.where(self.sign < 0, self.upper - values, values)

    def gains(self, cost: Array, blocks: Array | slice = slice(None)) -> Array:
        cost = cost[:, blocks] * self.sign[:, blocks]
        of_basis = np.take_along_axis(cost, self.basis[:, blocks], 0)
        return np.asarray(cost - np.einsum("rl,rjl->jl", of_basis, self.body[:, :-1, blocks]))

    def optimise(self, cost: Array) -> Array:
        """Pivot each block towards its best vertex, and tell which have reached one."""
        values, most = self.body[:, -1], np.where(self.basis >= 0, np.take_along_axis(self.upper, self.basis, 0), 0)
        is_solved: Array = np.asarray(((values > -_ZERO) & (values < most + _ZERO)).all(0))
        busy = np.flatnonzero(is_solved)
        for _ in range(10 + 4 * len(self.body) + min(len(cost), 50)):
            gains = self.gains(cost, busy) * (self.upper[:, busy] > 0)
            improves = gains.max(0) > _ZERO
            busy, entering = busy[improves], gains.argmax(0)[improves]
            if not len(busy):
                break
            is_stopped = self._advance(busy, entering)
            is_solved[busy[~is_stopped]] = False
            busy = busy[is_stopped]
        is_solved[busy] = False
        return is_solved

    def _advance(self, blocks: Array, entering: Array) -> Array:
        """Raise each block's entering column until some column meets a bound, and tell in which blocks one does."""
        q, values = self.body[:, entering, blocks], self.body[:, -1, blocks]
        room = np.where(q > 0, values, self.upper[self.basis[:, blocks], blocks] - values)
        ratios = np.where(np.abs(q) > _ZERO, (np.maximum(room, 0) + _ZERO) / np.abs(q), np.inf)
        ratios = np.vstack([ratios, self.upper[entering, blocks]])
        is_stopped, leaving = np.isfinite(ratios.min(0)), ratios.argmin(0)
        crosses, pivots = is_stopped & (leaving == len(q)), is_stopped & (leaving < len(q))
        self._turn(blocks[crosses], entering[crosses])
        blocks, entering, leaving = blocks[pivots], entering[pivots], leaving[pivots]
        left, ends_high = self.basis[leaving, blocks], self.body[leaving, entering, blocks] < 0
        self.body[..., blocks] = _pivot(self.body[..., blocks], leaving, entering)
        self.basis[leaving, blocks] = entering
        self._turn(blocks[ends_high], left[ends_high])
        return np.asarray(is_stopped)

    def _turn(self, blocks: Array, columns: Array) -> None:
        """Move each block's non-basic column to its other bound."""
        self.body[:, -1, blocks] -= self.body[:, columns, blocks] * self.upper[columns, blocks]
        self.body[:, columns, blocks] *= -1
        self.sign[columns, blocks] *= -1


def _pivot(body: Array, row: Array, column: Array) -> Array:
    """In place, each block on its own row and column. A block whose column is −1 stays as it is."""
    blocks, moves = np.arange(body.shape[2]), column >= 0
    pivot_row = body[row, :, blocks].T / np.where(moves, body[row, column, blocks], 1)
    body -= (body[:, column, blocks] * moves)[:, None] * pivot_row
    body[row, :, blocks] = pivot_row.T
    return body
