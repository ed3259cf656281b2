"""The command that writes exercises for a class."""

from argparse import Namespace
from typing import Any

from lfpgub.api.generating import generate
from lfpgub.api.trace import trace
from lfpgub.cli.options import add_layout_options, command, read_input
from lfpgub.errors import LfpError
from lfpgub.formats.files import write_whole
from lfpgub.proof.claims import STATUSES
from lfpgub.views.document import Heading
from lfpgub.views.latex import as_latex, standalone
from lfpgub.views.scene import WHOLE

MOST_VARIANTS = 1000

_COUNTS = {
    "variables": "how many variables",
    "rows": "how many rows in all",
    "blocks": "how many blocks",
    "pivots": "how many pivots the solution takes",
}


def add_commands(commands: Any) -> None:
    parser = command(commands, "worksheet", run_worksheet, reads_model=False)
    parser.add_argument("output", metavar="OUT", nargs="?", help="the .tex file to write (default: standard output)")
    parser.add_argument(
        "--solutions", metavar="OUT", help="write the solutions to this file, and not after the exercises"
    )
    whose = parser.add_mutually_exclusive_group()
    whose.add_argument("--count", type=int, default=5, metavar="N", help="how many variants (default: %(default)s)")
    whose.add_argument("--names", metavar="FILE", help="one variant for each line of this file, such as a class list")
    parser.add_argument("--seed", default="", metavar="TEXT", help="any text; another one gives other variants")
    wish = parser.add_argument_group("each exercise")
    for name, meaning in _COUNTS.items():
        wish.add_argument(f"--{name}", type=int, metavar="N", help=meaning)
    wish.add_argument("--cases", metavar="LETTERS", help="the paper's cases that must occur, such as abd")
    wish.add_argument("--linear", action="store_true", help="a linear objective, not a ratio")
    wish.add_argument("--phase-one", action="store_true", default=None, help="with a >= row, so that phase 1 is needed")
    wish.add_argument("--status", choices=STATUSES, default="optimal", help="default: %(default)s")
    add_layout_options(parser)


def run_worksheet(options: Namespace) -> int:
    """Write numbered exercises and their worked solutions as LaTeX.

    Variant 3 is lfpgub.generate("3"), or with --seed quiz, generate("quiz 3"). With --names, a name takes the number's
    place.
    """
    wish = {name: getattr(options, name) for name in (*_COUNTS, "cases", "linear", "phase_one", "status")}
    exercises: list[str] = []
    solutions: list[str] = []
    for number, name in enumerate(_names(options), 1):
        problem = generate(f"{options.seed} {name}".strip(), **wish)
        run = trace(problem, layout=options.layout, numbered_slacks=options.numbered_slacks)
        title = f"{number}: {name}" if options.names else str(number)
        task = "Solve this by the simplex method, and show each step."
        stated = problem._document(whole=True)
        exercise = as_latex([Heading(f"Exercise {title}"), task, *stated])
        exercises.append(f"\\noindent\\begin{{minipage}}{{\\linewidth}}\n{exercise}\\end{{minipage}}\\par\\bigskip\n")
        tableaux = run._every_tableau(run.tableaux[0]._layout, WHOLE)
        answer = run.solution._document(whole=True)
        solutions.append(as_latex([Heading(f"Solution {title}"), *stated, *tableaux, *answer]))
    pages = ["".join(exercises), *([] if options.solutions else solutions)]
    if options.solutions:
        write_whole(options.solutions, standalone(solutions))
    if options.output:
        write_whole(options.output, standalone(pages))
    else:
        print(standalone(pages), end="")
    return 0


def _names(options: Namespace) -> list[str]:
    lines = read_input(options.names, None).split("\n") if options.names else None
    count = options.count if lines is None else sum(bool(line.strip()) for line in lines)
    if not 1 <= count <= MOST_VARIANTS:
        raise LfpError(f"a worksheet has from 1 to {MOST_VARIANTS:,} variants, not {count}")
    if lines is None:
        return [str(number) for number in range(1, count + 1)]
    names = [" ".join(line.split()) for line in lines if line.strip()]
    if twice := next((name for at, name in enumerate(names) if name in names[:at]), None):
        raise LfpError(f"{options.names} lists {twice} twice, and both would get one exercise; tell them apart")
    return names
