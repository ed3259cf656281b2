"""The cell magic ``%%lfp``."""

import keyword
import sys
import warnings
from collections.abc import Callable
from typing import Any

from IPython.core.error import UsageError
from IPython.core.magic import no_var_expand

from lfpgub.api.problem import Problem
from lfpgub.api.solution import solve
from lfpgub.api.trace import trace
from lfpgub.errors import LfpError, LfpWarning
from lfpgub.formats.text.reader import parse_program

_USAGE = "write %%lfp [name] [--relax] [--solve | --trace | --explore]"


def register(shell: Any) -> None:
    from lfpgub.jupyter.explorer import Explorer

    actions: dict[str, Callable[[Problem], object]] = {
        "--solve": solve,
        "--trace": trace,
        "--explore": lambda problem: Explorer(problem, None, "paper"),
    }

    def lfp(line: str, cell: str) -> object:
        """Read the cell as a problem, bind it to the name, and display it.

        Usage: %%lfp [name] [--relax] [--solve | --trace | --explore]

        An option displays the solution, the pivots or the widget instead. --relax takes integers as continuous.
        """
        names = [word for word in line.split() if word not in (*actions, "--relax")]
        options = [word for word in line.split() if word in actions]
        if (
            len(names) > 1
            or len(options) > 1
            or any(not name.isidentifier() or keyword.iskeyword(name) for name in names)
        ):
            raise UsageError(f"{_USAGE}, with the problem on the lines below")
        problem = _read(cell, "--relax" in line.split())
        shell.user_ns.update(dict.fromkeys(names, problem))
        return actions[options[0]](problem) if options else problem

    shell.register_magic_function(no_var_expand(lfp), "cell")


def _read(cell: str, relax: bool) -> Problem:
    """IPython shows a UsageError without a traceback. Lines are counted as in the editor, from the %%lfp."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", LfpWarning)
        try:
            problem = Problem(parse_program(f"\n{cell}", None, relax))
        except LfpError as error:
            raise UsageError(str(error)) from None
    for warning in caught:
        print(f"Warning: {warning.message}", file=sys.stderr)
    return problem
