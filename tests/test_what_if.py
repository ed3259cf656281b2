"""Prices, ranges, parametric optima and duals, against fresh solves."""

import pickle
import random
from collections import Counter
from fractions import Fraction

import pytest
import sympy
from families import generate
from oracles import dot, generators
from support import awkward_program, example, quietly, regular_program
from twisted import rebates

import lfpgub
from lfpgub.what_if import probe

TINY = Fraction(1, 10**12)


def figures_of(raw):
    """Each figure that can vary: its keyword for parametric, its value, and the program with another value."""

    def with_rhs(i):
        a, lower, upper, block = raw.rows[i]
        now = lower if upper is None else upper

        def changed(t):
            row = (a, *(None if limit is None else limit + t - now for limit in (lower, upper)), block)
            return raw._replace(rows=[*raw.rows[:i], row, *raw.rows[i + 1 :]])

        return {"rhs": f"r{i + 1}"}, now, changed

    def with_cost(kind, field, j):
        costs = getattr(raw, field)
        return {kind: f"x{j + 1}"}, costs[j], lambda t: raw._replace(**{field: [*costs[:j], t, *costs[j + 1 :]]})

    costs = [with_cost(*part, j) for part in (("numerator", "c"), ("denominator", "d")) for j in range(len(raw.c))]
    return [*map(with_rhs, range(len(raw.rows))), *costs]


def answer(raw):
    solution = lfpgub.solve(raw.problem())
    return solution.status, solution.value


def optimal_programs(make, seeds):
    for seed in seeds:
        raw = make(random.Random(seed))
        if (solution := lfpgub.solve(raw.problem())).status == "optimal":
            yield raw, solution


def test_the_worked_example():
    solution = lfpgub.solve(example("worked"))
    assert solution.shadow_prices == dict.fromkeys(solution.problem.rows, 0) | {
        "link1": Fraction(1, 51),
        "c1": Fraction(9, 578),
    }
    assert solution.reduced_costs["x4"] == Fraction(-16, 34**2) and solution.reduced_costs["x5"] == 0
    assert solution.sensitivity.unique and not solution.sensitivity.degenerate
    assert pickle.loads(pickle.dumps(solution)).sensitivity.rhs_ranges == solution.sensitivity.rhs_ranges


def test_a_right_hand_side_can_end_a_range_by_moving_the_deltas():
    """The basis stays feasible for every t >= 0, which is all that the rule for linear programs would check."""
    ranges = lfpgub.solve(lfpgub.parse("max (4 x + 2 y) / (x + y + 1); a: x <= 2; b: y <= 1")).sensitivity.rhs_ranges
    assert repr(ranges["a"]) == "[1, ∞)" and 1 in ranges["a"] and "0.999" not in ranges["a"]


@pytest.mark.parametrize(("make", "count"), [(awkward_program, 250), (regular_program, 25)])
def test_derivatives_equal_difference_quotients(make, count):
    kinds = Counter()
    for raw, solution in optimal_programs(make, range(count)):
        for keyword, now, changed in figures_of(raw)[: len(raw.rows)]:
            derivatives = solution.sensitivity.derivatives[keyword["rhs"]]
            for step, derivative in zip((-TINY, TINY), derivatives):
                value = answer(changed(now + step))[1]
                quotient = None if value is None else (value - solution.value) / step
                if derivative is None:
                    assert quotient is None or abs(quotient) > 10**5, raw
                else:
                    assert abs(quotient - derivative) < Fraction(1, 10**6), raw
            kinds[derivatives[0] == derivatives[1]] += 1
    assert kinds[True] > 30 and kinds[False] > 5


@pytest.mark.parametrize("family", ["plants", "flows"])
def test_the_prices_of_many_blocks_need_no_search_for_the_sign(family, monkeypatch):
    text = generate(family, 110, 2, rebates)
    solution, lines = lfpgub.solve(lfpgub.parse(text)), text.split("\n")
    monkeypatch.setattr(probe.Probe, "__init__", lambda *_: pytest.fail("a price was found by solving again"))
    for number in (1, 2, 4):
        for step, derivative in zip((-TINY, TINY), solution.sensitivity.derivatives[f"r{number}"]):
            moved = [f"{line} + {step}" if at == number + 1 else line for at, line in enumerate(lines)]
            quotient = (lfpgub.solve(lfpgub.parse("\n".join(moved))).value - solution.value) / step
            assert abs(quotient - derivative) <= abs(derivative) / 10**6


def test_a_one_sided_price_says_so():
    solution = lfpgub.solve(lfpgub.parse("max x / (x + 1); a: x <= 1; b: x <= 1"))
    with pytest.warns(
        lfpgub.LfpWarning, match="row a is one-sided: 1/4 as its right-hand side falls, and 0 as it rises"
    ):
        assert solution.shadow_prices["a"] == 0
    assert "down 1/4, up 0" in str(solution.sensitivity) and solution.sensitivity.degenerate


def test_reduced_costs_are_the_prices_of_the_bounds():
    for raw, solution in optimal_programs(regular_program, range(40)):
        if solution.sensitivity.unique and not solution.sensitivity.degenerate:
            for j, cost in enumerate(solution.reduced_costs.values()):
                bounds = [(TINY * (k == j), None) for k in range(len(raw.c))]
                assert abs((answer(raw._replace(bounds=bounds))[1] - solution.value) / TINY - cost) < Fraction(1, 10**6)


def test_uniqueness_equals_that_of_enumeration():
    found = Counter()
    for raw, solution in optimal_programs(awkward_program, range(300)):
        points, rays = generators(raw)
        excess = [c - solution.value * d for c, d in zip([*raw.c, raw.c0], [*raw.d, raw.alpha])]
        best = [x for x in points if not dot(excess, [*x, 1])] + [ray for ray in rays if not dot(excess, ray)]
        assert solution.sensitivity.unique == (len(best) == 1), raw
        found[len(best) == 1] += 1
    assert min(found.values()) > 20


def samples(interval, now):
    """Points inside, at and just outside the interval."""
    ends = [(interval.lower, -1), (interval.upper, 1)]
    return [
        t
        for end, side in ends
        for t in ([now + side * 10**6] if end is None else [end - side * TINY, end, end + side * TINY])
    ]


def stays_optimal(problem, basis):
    try:
        trace = lfpgub.trace(problem, basis=basis)
    except lfpgub.LfpError:
        return False
    return not trace and trace.solution.status == "optimal" and trace.tableaux[0].value == trace.solution.value


def test_a_range_is_exactly_where_the_basis_stays_optimal():
    for seed in range(25):
        raw = regular_program(random.Random(seed))
        trace = lfpgub.trace(raw.problem())
        for keyword, now, changed in figures_of(raw):
            [(kind, name)] = keyword.items()
            interval = getattr(trace.solution.sensitivity, f"{kind}_ranges")[name]
            assert now in interval
            for t in samples(interval, now):
                assert stays_optimal(changed(t).problem(), trace.tableaux[-1].basis) == (t in interval), (
                    raw,
                    keyword,
                    t,
                )


def test_within_a_cost_range_the_point_stays_optimal_on_awkward_programs():
    for raw, solution in optimal_programs(awkward_program, range(150)):
        for keyword, now, changed in figures_of(raw):
            [(kind, name)] = keyword.items()
            if interval := getattr(solution.sensitivity, f"{kind}_ranges")[name]:
                for t in filter(interval.__contains__, samples(interval, now)):
                    assert answer(changed(t))[0] == "optimal", (raw, keyword, t)
                    if kind != "rhs" and solution.sensitivity.unique:
                        assert lfpgub.check(changed(t).problem(), x=solution.x).ok, (raw, keyword, t)


@pytest.mark.parametrize(("make", "count"), [(awkward_program, 220), (regular_program, 12)])
def test_pieces_equal_fresh_solves(make, count):
    statuses = Counter()
    for seed in range(count):
        rng = random.Random(seed)
        raw = make(rng)
        for keyword, now, changed in rng.sample(figures_of(raw), 2):
            curve = lfpgub.parametric(raw.problem(), **keyword)
            for t in {now, *range(-3, 4), *(t for piece in curve.pieces for t in samples(piece.interval, now))}:
                [piece] = [piece for piece in curve.pieces if t in piece.interval]
                assert (piece.status, curve(t)) == answer(changed(t)), (raw, keyword, t)
                statuses[piece.status] += 1
                if make is regular_program and piece.status == "optimal":
                    assert stays_optimal(changed(t).problem(), piece.basis)
    assert len(statuses) >= (4 if make is awkward_program else 3)


@pytest.mark.parametrize(
    ("text", "keyword", "statuses"),
    [
        ("min (-2 y - 1) / (2 x + y + 2); y <= 1/2", {"denominator": "x"}, ["unbounded", "optimal"]),
        ("max x / (y + 1); a: x + y = 5; x + y = 5", {"rhs": "a"}, ["infeasible", "optimal", "infeasible"]),
    ],
)
def test_pieces_beside_a_distant_zero_and_a_redundant_row(text, keyword, statuses):
    assert [piece.status for piece in lfpgub.parametric(lfpgub.parse(text), **keyword).pieces] == statuses


def test_a_constant_piece_has_no_hole():
    curve = lfpgub.parametric(lfpgub.parse("min (0) / (3 x + 3)"), denominator="x")
    assert [curve(t) for t in (-1, 0, 1)] == [0, 0, 0]


def test_the_piecewise_function_and_an_isolated_optimum():
    curve = lfpgub.parametric(example("worked"), rhs="link1", interval=(-1, 40))
    assert isinstance(curve.function, sympy.Piecewise) and curve.breakpoints[0] == 0
    for t in (*curve.breakpoints, 19, 40):
        assert curve.function.subs(curve.t, t) == curve(t)
    assert curve.function.subs(curve.t, -1) is curve.function.subs(curve.t, 41) is sympy.nan
    across = lfpgub.parametric(lfpgub.parse("max (2 x - 2 + y) / (x - 1); x <= 3; y <= 1"), numerator="y")
    assert [(repr(piece.interval), piece.value) for piece in across.pieces] == [
        ("(-∞, 0)", sympy.oo),
        ("0 only", 2),
        ("(0, ∞)", sympy.oo),
    ]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "which one figure"),
        ({"rhs": "link1", "numerator": "x1"}, "which one figure"),
        ({"rhs": "link9"}, "no row named"),
        ({"denominator": "link1"}, "no variable named"),
        ({"rhs": "link1", "interval": (2, 1)}, "lower end"),
    ],
)
def test_a_bad_parameter_is_refused(options, message):
    with pytest.raises(lfpgub.LfpError, match=message):
        lfpgub.parametric(example("worked"), **options)


def test_sensitivity_needs_an_optimum():
    with pytest.raises(lfpgub.LfpError, match="status is unbounded"):
        dict(lfpgub.solve(lfpgub.parse("max x")).shadow_prices)


def test_the_dual_has_the_same_value():
    for seed in range(300):
        problem = awkward_program(random.Random(seed)).problem()
        primal, dual = lfpgub.solve(problem), lfpgub.solve(problem.dual())
        assert dual.value == primal.value and quietly(lfpgub.parse, str(dual.problem)) == dual.problem
        assert dual.status in {"unbounded": ["infeasible"], "infeasible": ["unbounded", "infeasible"]}.get(
            primal.status, ["optimal"]
        )
