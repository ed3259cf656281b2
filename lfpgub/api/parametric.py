"""The best ratio as one figure of the problem varies."""

from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from lfpgub.api.attributes import kept
from lfpgub.api.display import Displayable
from lfpgub.api.problem import Problem, program_of
from lfpgub.api.sensitivity import Interval, interval_from
from lfpgub.errors import LfpError
from lfpgub.fast.route import prove
from lfpgub.model.arrays import read_interval
from lfpgub.model.numbers import Q, exact, fraction, optional_fraction, short_text
from lfpgub.model.standard import standard_form
from lfpgub.views.document import Document
from lfpgub.views.reports import MOST_ROWS
from lfpgub.views.what_if import describe_parametric
from lfpgub.what_if.parameter import Parameter, make_parameter
from lfpgub.what_if.parametric import Stretch, stretches
from lfpgub.what_if.probe import Formula

if TYPE_CHECKING:
    import sympy
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Piece(NamedTuple):
    """``value`` is a SymPy expression in t: an infinity where unbounded, and nan where infeasible.

    >>> from lfpgub import parametric, parse
    >>> curve = parametric(parse("max 3x / (x + 1); cap: x <= 2"), rhs="cap")
    >>> curve.pieces[-1]
    Piece(interval=[0, ∞), status='optimal', value=3*t/(t + 1), basis=('x',))
    """

    interval: Interval
    status: str
    value: "sympy.Expr"
    basis: tuple[str, ...]

    def __repr__(self) -> str:
        from lfpgub.model.symbolic import expression_text

        value = expression_text(self.value)
        return f"Piece(interval={self.interval!r}, status={self.status!r}, value={value}, basis={self.basis!r})"


class Parametric(Displayable):
    """The answer at every t of an interval. Call it with a number for the best value there, or None.

    >>> from lfpgub import parametric, parse
    >>> curve = parametric(parse("max 3x / (x + 1); cap: x <= 2"), rhs="cap")
    >>> curve(5), curve(-1)
    (Fraction(5, 2), None)
    """

    def __init__(self, _parameter: Parameter, _stretches: list[Stretch], /) -> None:
        self._parameter, self._stretches = _parameter, _stretches

    @property
    def t(self) -> "sympy.Symbol":
        """The symbol for the figure that varies. It stands for the figure itself, not for a change in it.

        >>> from lfpgub import parametric, parse
        >>> curve = parametric(parse("max 3x / (x + 1); cap: x <= 2"), rhs="cap")
        >>> curve.function.subs(curve.t, 1)
        3/2
        """
        import sympy

        return sympy.Symbol("t")

    @kept
    def pieces(self) -> tuple[Piece, ...]:
        """From left to right. A new piece starts where the status, the formula or the basis changes.

        >>> from lfpgub import parametric, parse
        >>> curve = parametric(parse("max 3x / (x + 1); cap: x <= 2"), rhs="cap")
        >>> [piece.status for piece in curve.pieces]
        ['infeasible', 'optimal']
        """
        names = self._parameter.form.names.columns
        return tuple(
            Piece(
                interval_from(span), status, self._expression(status, formula), tuple(names[j] for j in sorted(columns))
            )
            for span, (status, formula, columns) in self._stretches
        )

    @kept
    def breakpoints(self) -> tuple[Fraction, ...]:
        """Each t at which one piece gives way to the next.

        >>> from lfpgub import parametric, parse
        >>> curve = parametric(parse("max 3x / (x + 1); cap: x <= 2"), rhs="cap")
        >>> curve.breakpoints
        (Fraction(0, 1),)
        """
        return tuple(dict.fromkeys(fraction(stretch.span.lower) for stretch in self._stretches[1:]))

    @kept
    def function(self) -> "sympy.Piecewise":
        """The best value. Outside the interval it is nan.

        >>> from lfpgub import parametric, parse
        >>> curve = parametric(parse("max 3x / (x + 1); cap: x <= 2"), rhs="cap")
        >>> curve.function
        Piecewise((nan, t < 0), (3*t/(t + 1), t >= 0))
        """
        import sympy

        def condition(interval: Interval) -> Any:
            lower, upper = (None if end is None else sympy.Rational(end) for end in (interval.lower, interval.upper))
            if lower is not None and lower == upper:
                return sympy.Eq(self.t, lower)
            above = lower is None or (self.t >= lower if interval.includes_lower else self.t > lower)
            return sympy.And(above, upper is None or (self.t <= upper if interval.includes_upper else self.t < upper))

        branches = [(piece.value, condition(piece.interval)) for piece in self.pieces]
        return sympy.Piecewise(*branches, evaluate=False)

    def _expression(self, status: str, formula: Formula | None) -> "sympy.Expr":
        import sympy

        from lfpgub.model.symbolic import rational

        if formula is None:
            return sympy.nan if status == "infeasible" else self._parameter.form.program.sense * sympy.oo
        top, bottom = (rational(part.constant) + rational(part.slope) * self.t for part in formula)
        return sympy.cancel(top / bottom)

    def _stretch_at(self, t: Q) -> Stretch:
        for stretch in self._stretches:
            if stretch.span.holds(t):
                return stretch
        raise LfpError(f"t = {short_text(t)} is outside the interval that was asked for")

    def __call__(self, t: Any) -> Fraction | None:
        at = exact(t, "t")
        formula = self._stretch_at(at).answer.formula
        return optional_fraction(formula.at(at)) if formula else None

    def plot(self, t: Any = None, *, ax: "Axes | None" = None) -> "Figure":
        """The best ratio against t, with one value marked: the problem's own, unless another is given.

        >>> from lfpgub import parametric, parse
        >>> curve = parametric(parse("max 3x / (x + 1); cap: x <= 2"), rhs="cap")
        >>> curve.plot()
        <Figure: the best ratio against t>
        """
        from lfpgub.views.plots.parametric import plot_parametric

        return plot_parametric(
            self._parameter, self._stretches, self._parameter.current if t is None else exact(t, "t"), ax
        )

    def _document(self, whole: bool) -> Document:
        return describe_parametric(self._parameter, self._stretches, None if whole else MOST_ROWS)


def parametric(
    problem: Problem,
    *,
    rhs: str | None = None,
    numerator: str | None = None,
    denominator: str | None = None,
    interval: tuple[Any, Any] = (None, None),
) -> Parametric:
    """Let one figure run over an interval: a row's right-hand side, or a variable's coefficient in the objective.

    >>> from lfpgub import parametric, parse
    >>> curve = parametric(parse("max x / (x + 1); cap: x <= 2; x <= 3"), rhs="cap")
    >>> [(piece.interval, piece.value) for piece in curve.pieces]
    [((-∞, 0), nan), ([0, 3], t/(t + 1)), ((3, ∞), 3/4)]
    """
    figures = {"rhs": rhs, "numerator": numerator, "denominator": denominator}
    chosen = [(kind, name) for kind, name in figures.items() if name is not None]
    if len(chosen) != 1:
        raise LfpError("say which one figure varies, with rhs=ROW, numerator=VARIABLE or denominator=VARIABLE")
    lower, upper = read_interval(interval, "interval")
    if lower is not None and upper is not None and lower > upper:
        raise LfpError("the interval's lower end is above its upper end")
    parameter = make_parameter(standard_form(program_of(problem)), *chosen[0])
    return Parametric(parameter, stretches(parameter, lower, upper, prove(parameter.form.program).basis))
