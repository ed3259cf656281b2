"""What the web page's worker runs. Each request and each reply is JSON, and every display is the library's own."""

import json
import warnings
from collections.abc import Callable
from typing import Any

from lfpgub.api.checking import check
from lfpgub.api.generating import generate
from lfpgub.api.problem import parse
from lfpgub.api.solution import solve
from lfpgub.api.trace import first_vertex, pivot_rule, trace
from lfpgub.errors import LfpError, LfpWarning
from lfpgub.formats.points import read_point
from lfpgub.jupyter.board import Board
from lfpgub.jupyter.practice import Practice
from lfpgub.views.document import Note
from lfpgub.views.html import as_html

Reply = dict[str, Any]

_boards: dict[str, Board] = {}


def answer(request: str) -> str:
    """Bad input gives an ``error``, and anything doubtful ``warnings``. Both are plain text."""
    fields = json.loads(request)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", LfpWarning)
        try:
            reply = _TASKS[fields.pop("task")](**fields)
        except LfpError as error:
            reply = {"error": str(error).replace("pass relax=True, or --relax,", "leave that out")}
    return json.dumps(reply | {"warnings": [str(each.message) for each in caught if each.category is LfpWarning]})


def _read(problem: str) -> Reply:
    return {"html": parse(problem)._repr_html_()}


def _solve(problem: str) -> Reply:
    solution = solve(parse(problem), progress=False)
    solution.verify()
    return {"html": solution._repr_html_() + as_html([Note("The proof of this answer has been checked.")])}


def _sensitivity(problem: str) -> Reply:
    solution = solve(parse(problem), progress=False)
    if solution.status != "optimal":
        return {"html": solution._repr_html_() + as_html(["There is no optimum, so there are no prices or ranges."])}
    return {"html": solution.sensitivity._repr_html_()}


def _check(problem: str, point: str, value: str, tableaux: str) -> Reply:
    if not (point.strip() or value.strip() or tableaux.strip()):
        return {"html": ""}
    x = read_point(point) if point.strip() else None
    return {
        "html": check(
            parse(problem), x, value.strip() or None, tableaux=tableaux if tableaux.strip() else None
        )._repr_html_()
    }


def _latex(problem: str, layout: str) -> Reply:
    read = parse(problem)
    return {"text": "\\bigskip\n".join([read.to_latex(), trace(read, layout=layout or None).to_latex()])}


def _generate(seed: str, options: dict[str, Any]) -> Reply:
    return {"text": str(generate(seed.strip(), **options))}


def _open(board: str, problem: str) -> Reply:
    kind = Practice if board == "practice" else Board
    _boards[board] = kind(first_vertex(parse(problem), None), pivot_rule("paper"), None)
    return {"screen": _boards[board].screen()}


def _act(board: str, action: str, arguments: list[Any]) -> Reply:
    _boards[board].act(action, *arguments)
    return {"screen": _boards[board].screen()}


_TASKS: dict[str, Callable[..., Reply]] = {
    task.__name__[1:]: task for task in (_read, _solve, _sensitivity, _check, _latex, _generate, _open, _act)
}
