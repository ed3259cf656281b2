"""A basis from HiGHS, for the whole model or for some of its blocks."""

from collections.abc import Callable
from typing import Any, NamedTuple

import highspy
import numpy as np

from lfpgub.fast.floats import Fractional, Matrix
from lfpgub.fast.scaling import Array
from lfpgub.fast.threads import run_unbroken

_STATUS = highspy.HighsModelStatus
_MOST_LEVELS = 60
_MOST_SEEDS = 100
_MOST_TO_PRESOLVE = 300_000  # Nonzeros. Presolve cannot be interrupted.
_PRIMAL_SIMPLEX = 4
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "solver": "simplex",
    "simplex_iteration_limit": 2**31 - 1,
    "ipm_iteration_limit": 300,
    "presolve_rule_off": 1 << 10,  # The search for dependent equations gives up by the clock.
    "small_matrix_value": 1e-12,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}


class Outcome(NamedTuple):
    """``status`` is "optimal", "unbounded", "infeasible" or "failed".

    The prices ``y`` are those at the level ``z``, or else those that show there is no feasible point. ``seeds`` are
    the columns of any ray, and then those that rounding may have priced wrongly.
    """

    status: str
    basic: Array
    is_at_upper: Array
    y: Array
    z: float
    value: float = 0
    seeds: tuple[Array, ...] = ()
    meets_ray: bool = False


def solve_part(matrix: Matrix, goal: Fractional, free: Array, x: Array, z: float, tick: Callable[[], None]) -> Outcome:
    """Optimise the sets marked ``free``, with every other block held at ``x``, by Dinkelbach's method from level z."""
    part = _Part(matrix, goal, free, x, tick)
    c, c0, d, alpha = part.goal
    status, ray, top, is_reached = "failed", np.zeros(len(c)), 0.0, False
    for _ in range(_MOST_LEVELS):
        result = part.maximise(c - z * d)
        if result == _STATUS.kUnbounded:
            ray = np.asarray(part.solver.getPrimalRay()[2])
            ray = ray / max(np.abs(ray).max(), 1e-300)
            if d @ ray <= 1e-9:
                status = "unbounded"
                break
            limit = max(z, float(c @ ray / (d @ ray)))
            z, is_reached = limit + 1e-8 * (1 + abs(limit)), True
            continue
        if result != _STATUS.kOptimal:
            status = "infeasible" if result == _STATUS.kInfeasible else "failed"
            break
        point = np.asarray(part.solver.getSolution().col_value)
        top, bottom = c @ point + c0, d @ point + alpha
        ratio = top / bottom if bottom > 1e-9 else z
        if not d.any() or abs(ratio - z) <= 1e-12 * (1 + abs(z)) or (is_reached and ratio < z):
            status = "optimal"
            break
        z, is_reached = ratio, True
    return part.outcome(status, z, top, ray)


class _Part:
    """Some sets in HiGHS. Its own variable for each row stands for that row's slack or artificial."""

    def __init__(self, matrix: Matrix, goal: Fractional, free: Array, x: Array, tick: Callable[[], None]) -> None:
        self.matrix, self.tick, width = matrix, tick, len(goal.c)
        is_kept = free[matrix.column_set]
        held = np.where(is_kept, 0, x)
        is_kept[width:] = is_kept[matrix.unit] = False
        self.columns, self.rows = np.flatnonzero(is_kept), np.flatnonzero(free[matrix.row_set])
        b, sign = matrix.b - matrix.times(held), matrix.unit_sign * (matrix.unit < width)
        # Those variables can have no cost, so an artificial's is charged to the other columns of its row.
        self.charge = sign * np.append(goal.c, 0)[np.minimum(matrix.unit, width)] * free[matrix.row_set]
        c = goal.c - matrix.transposed_times(self.charge)[:width] if self.charge.any() else goal.c
        c0, alpha = goal.c0 + goal.c @ held[:width] + self.charge @ b, goal.alpha + goal.d @ held[:width]
        self.goal = Fractional(c[self.columns], c0, goal.d[self.columns], alpha)
        self.solver = self._loaded(is_kept, b[self.rows], sign[self.rows])
        self._may_presolve = bool(free.all()) and len(matrix.value) <= _MOST_TO_PRESOLVE

    def _loaded(self, is_kept: Array, b: Array, sign: Array) -> Any:
        matrix, solver, nothing = self.matrix, highspy.Highs(), np.zeros(0, np.int32)
        for option, value in _OPTIONS.items():
            solver.setOptionValue(option, value)
        lower, upper = np.where(sign > 0, -np.inf, b), np.where(sign < 0, np.inf, b)
        solver.addRows(len(b), lower, upper, 0, nothing, nothing, np.zeros(0))
        entries, zeros = np.flatnonzero(is_kept[matrix.column]), np.zeros(len(self.columns))
        starts = np.searchsorted(matrix.column[entries], self.columns).astype(np.int32)
        rows = np.searchsorted(self.rows, matrix.row[entries]).astype(np.int32)
        upper = matrix.upper[self.columns]
        solver.addCols(len(zeros), zeros, zeros, upper, len(entries), starts, rows, matrix.value[entries])
        return solver

    def maximise(self, costs: Array) -> Any:
        solver = self.solver
        solver.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), -costs)
        may_presolve, self._may_presolve = self._may_presolve, False
        if not (may_presolve and self._solved_afresh()):
            self._run({})
        solver.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)  # From here on the basis is feasible.
        return solver.getModelStatus()

    def _solved_afresh(self) -> bool:
        """With presolve; and by an interior point if the simplex method needs many steps for each row.

        Unless these end at an optimum they may leave no basis and no ray, and then the plain method starts again.
        """
        status = self._run({"presolve": "on", "simplex_iteration_limit": 1000 + 4 * len(self.rows)})
        if status == _STATUS.kIterationLimit:
            self.solver.clearSolver()
            status = self._run({"presolve": "on", "solver": "ipm"})
        if status == _STATUS.kOptimal and self.solver.getBasis().valid:
            return True
        self.solver.clearSolver()
        return False

    def _run(self, options: dict[str, object]) -> Any:
        for option, value in (_OPTIONS | options).items():
            self.solver.setOptionValue(option, value)
        run_unbroken(self.solver, self.tick)
        return self.solver.getModelStatus()

    def outcome(self, status: str, z: float, value: float, ray: Array) -> Outcome:
        matrix, rows, columns = self.matrix, self.rows, self.columns
        y, is_at_upper = np.zeros(len(matrix.b)), np.zeros(len(matrix.upper), bool)
        basis, solution = self.solver.getBasis(), self.solver.getSolution()
        if not basis.valid:
            return Outcome("infeasible" if status == "infeasible" else "failed", matrix.unit[rows], is_at_upper, y, z)
        column_is_basic, row_is_basic = (
            np.fromiter(map(int, statuses), int) == int(highspy.HighsBasisStatus.kBasic)
            for statuses in (basis.col_status, basis.row_status)
        )
        if status == "infeasible":
            y[rows] = np.negative(self.solver.getDualRay()[2])
            return Outcome(status, matrix.unit[rows], is_at_upper, y / max(np.abs(y).max(initial=0), 1e-300), z)
        y[rows] = self.charge[rows] - solution.row_dual
        loss, upper = np.asarray(solution.col_dual), matrix.upper[columns]
        # A fixed column is at both its bounds, and is taken to be at the one that it presses on.
        is_high = np.where(upper > 0, np.asarray(solution.col_value) > upper / 2, loss < 0)
        is_at_upper[columns] = is_high & ~column_is_basic
        margin = np.where(column_is_basic | (columns >= matrix.real), np.inf, np.where(is_high, -loss, loss))
        closest = np.argsort(margin, kind="stable")[:_MOST_SEEDS]
        seeds: tuple[Array, ...] = (columns[closest[margin[closest] < 1e-7]],)
        if ray.any():
            seeds = (self._columns_along(ray), *seeds)
        basic = np.concatenate([columns[column_is_basic], matrix.unit[rows[row_is_basic]]])
        return Outcome(status, basic, is_at_upper, y, z, value, seeds, status == "unbounded" or bool(ray.any()))

    def _columns_along(self, ray: Array) -> Array:
        """The slacks that rise count too."""
        matrix, whole = self.matrix, np.zeros(len(self.matrix.upper))
        whole[self.columns] = ray
        whole[matrix.unit] = -matrix.times(whole) * matrix.unit_sign
        return np.flatnonzero(whole[: matrix.real] > 1e-9)
