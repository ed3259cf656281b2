"""The widget and the cell magic. Their libraries are imported only when they are used."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, overload

from lfpgub.api.parametric import Parametric
from lfpgub.api.problem import Problem
from lfpgub.api.trace import PivotRule, first_vertex, pivot_rule

if TYPE_CHECKING:
    from lfpgub.jupyter.explorer import Explorer
    from lfpgub.jupyter.slider import Slider


@overload
def explore(
    problem: Problem,
    basis: Sequence[str] | None = None,
    rule: PivotRule = "paper",
    *,
    layout: str | None = None,
    numbered_slacks: bool = False,
) -> "Explorer": ...
@overload
def explore(problem: Parametric) -> "Slider": ...
def explore(
    problem: Problem | Parametric,
    basis: Sequence[str] | None = None,
    rule: PivotRule = "paper",
    *,
    layout: str | None = None,
    numbered_slacks: bool = False,
) -> "Explorer | Slider":
    """A widget: a problem's tableaux to click through, or a slider over the result of ``parametric``.

    The other arguments are as for ``trace``.
    """
    if isinstance(problem, Parametric):
        from lfpgub.jupyter.slider import Slider

        return Slider(problem)
    from lfpgub.jupyter.explorer import Explorer

    return Explorer(first_vertex(problem, basis, numbered_slacks), pivot_rule(rule), layout)


def load_ipython_extension(shell: Any) -> None:
    """``%load_ext lfpgub`` gives the cell magics ``%%lfp`` and ``%%tableaux``."""
    from lfpgub.jupyter.magic import register

    register(shell)
