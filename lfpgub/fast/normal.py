"""The interior point's linear algebra: the upper bounds are eliminated first, and then the blocks, in batches."""

from collections.abc import Callable

import numpy as np

from lfpgub.fast.scaling import Array
from lfpgub.fast.stacks import Stacked


class Bounded:
    """A stacked system with a row x + w = upper for each bounded column. These rows, and the w, come last."""

    def __init__(self, stacked: Stacked) -> None:
        self.stacked, self.columns = stacked, np.flatnonzero(np.isfinite(stacked.upper))
        upper = stacked.upper[self.columns]
        self.b, self.span = np.append(stacked.b, upper), np.append(stacked.span, np.maximum(upper / 4, 1))
        self._counts = _independent_rows(stacked)

    def times(self, x: Array) -> Array:
        if not len(self.columns):
            return self.stacked.times(x)
        size = self.stacked.size
        return np.append(self.stacked.times(x[:size]), x[self.columns] + x[size:])

    def transposed_times(self, y: Array) -> Array:
        if not len(self.columns):
            return self.stacked.transposed_times(y)
        height = len(self.stacked.b)
        result = np.append(self.stacked.transposed_times(y[:height]), y[height:])
        result[self.columns] += y[height:]
        return result

    def normal_equations(self, theta: Array) -> Callable[[Array], Array]:
        """The function from r to the v with A Θ Aᵀ v = r."""
        stacked, columns, height = self.stacked, self.columns, len(self.stacked.b)
        if not len(columns):
            return _BlockEquations(stacked, theta, self._counts).solve
        both, narrowed = theta[columns] + theta[stacked.size :], theta[: stacked.size].copy()
        share = theta[columns] / both
        narrowed[columns] = share * theta[stacked.size :]
        blocks = _BlockEquations(stacked, narrowed, self._counts)

        def solve(r: Array) -> Array:
            moved = np.zeros(stacked.size)
            moved[columns] = share * r[height:]
            v = blocks.solve(r[:height] - stacked.times(moved))
            return np.append(v, r[height:] / both - share * stacked.transposed_times(v)[columns])

        return solve


class _BlockEquations:
    """Solves A Θ Aᵀ v = r: each block's own equations, and one m × m Schur complement for the linking rows."""

    def __init__(self, system: Stacked, theta: Array, counts: list[Array]) -> None:
        self.system, root = system, np.sqrt(theta)
        weighted = system.linking[:, : system.loose] * root[: system.loose]
        whole, share = weighted @ weighted.T, np.zeros((system.m, system.m))
        self.blocks = []
        for stack, counted in zip(system.stacks, counts):
            orthonormal, inverse = _orthonormalise(stack.A * counted * stack.of_columns(root), 1e-28)
            weighted = system.linking[:, stack.columns] * root[stack.columns]
            coupling = np.einsum("kjl,rjl->krl", weighted.reshape(system.m, *stack.A.shape[1:]), orthonormal)
            coupling = coupling.reshape(system.m, stack.rows.stop - stack.rows.start)
            whole += weighted @ weighted.T
            share += coupling @ coupling.T
            self.blocks.append((inverse, coupling))
        self.schur = whole - share + np.diag(1e-13 * whole.diagonal() + 1e-100)

    def solve(self, r: Array) -> Array:
        linking, halves = r[: self.system.m].copy(), []
        for stack, (inverse, coupling) in zip(self.system.stacks, self.blocks):
            halves.append(np.einsum("rsl,sl->rl", inverse, stack.of_rows(r)))
            linking -= coupling @ halves[-1].ravel()
        pieces = [np.linalg.solve(self.schur, linking)]
        for half, (inverse, coupling) in zip(halves, self.blocks):
            pieces.append(np.einsum("rsl,rl->sl", inverse, half - (pieces[0] @ coupling).reshape(half.shape)).ravel())
        return np.concatenate(pieces)


def _independent_rows(system: Stacked) -> list[Array]:
    """By stack, 0 for each redundant row and 1 for the rest. Under Θ, rounding noise would pass for such a row."""
    return [np.abs(_orthonormalise(stack.A.copy(), 1e-20)[0]).sum(1, keepdims=True) > 0 for stack in system.stacks]


def _orthonormalise(rows: Array, negligible: float) -> tuple[Array, Array]:
    """Gram–Schmidt on each block's rows, in place, and the matrix that does it. A redundant row becomes zero."""
    height, _, count = rows.shape
    inverse = np.zeros((height, height, count))
    inverse[range(height), range(height)] = 1
    before = np.einsum("rjl,rjl->rl", rows, rows)
    for r in range(height):
        squared = np.einsum("jl,jl->l", rows[r], rows[r])
        scale = (squared > negligible * before[r]) / np.sqrt(squared + 1e-300)
        rows[r] *= scale
        inverse[r] *= scale
        overlap = np.einsum("rjl,jl->rl", rows[r + 1 :], rows[r])[:, None]
        rows[r + 1 :] -= overlap * rows[r]
        inverse[r + 1 :] -= overlap * inverse[r]
    return rows, inverse
