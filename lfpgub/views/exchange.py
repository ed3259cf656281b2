"""A pivot, pictured: the full basis before and after, in block-triangular order with B in its corner."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from lfpgub.method.basis import Basis
from lfpgub.method.cases import Case, classify, exchange
from lfpgub.method.edge import Edge
from lfpgub.model.numbers import Q
from lfpgub.model.standard import StandardForm
from lfpgub.views.document import Beside, Cell, Document, Heading, Name, Note, Phrase, Table, label
from lfpgub.views.sentences import set_name, square

MOST_ROWS = 16
COLOURS = {
    "moved": ("green", "the block that changes"),
    "joins": ("green", "the block that joins"),
    "drops": ("purple", "the block that leaves"),
}


class Panel(NamedTuple):
    """``squares`` run down the diagonal as (set, first, end), with 0 for B. ``moved`` marks the blocks that change."""

    title: str
    rows: list[int]
    columns: list[int]
    squares: list[tuple[int, int, int]]
    entries: list[list[Q]]
    moved: dict[int, str]


class Exchange(NamedTuple):
    """``column`` is the entering one, on the rows of ``before``."""

    form: StandardForm
    title: str
    before: Panel
    after: Panel
    entering: int
    leaving: int
    column: list[Q]
    note: str


def pictured_exchange(basis: Basis, edge: Edge, most: int = MOST_ROWS) -> Exchange:
    """Of a large basis, B and the blocks that take part, and as many others as fit."""
    assert edge.leaving is not None
    form, case = basis.form, classify(basis, edge.entering, edge.leaving)
    after = exchange(basis, edge, edge.leaving, case)
    changing = {
        "joins": case.joins,
        "drops": case.leaves,
        "moved": form.column_set[edge.entering] * (case.letter == "a"),
    }
    moved = {k: mark for mark, k in changing.items() if k}
    idle = [k for k in range(1, len(form.labels)) if k not in moved and not basis.is_essential(k)]
    room = most - len(basis.working.factor.rows) - sum(len(form.set_rows[k]) for k in moved if basis.parts[k])
    shown = [k for k in idle if (room := room - len(form.set_rows[k])) >= 0]
    first, second = _panel("Before", basis, moved, shown), _panel("After", after, moved, shown)
    column = [entry for [entry] in form.entries(first.rows, [edge.entering])]
    note = f"{len(idle) - len(shown):,} more blocks take no part, and are not shown." * (len(shown) < len(idle))
    return Exchange(form, _title(form, case, list(moved)), first, second, edge.entering, edge.leaving, column, note)


def _panel(title: str, basis: Basis, moved: dict[int, str], others: Sequence[int]) -> Panel:
    def place(k: int) -> tuple[bool, int]:
        """Within B, a block that comes or goes stands last, beside its place outside."""
        return k in moved, k

    form = basis.form
    rows: list[int] = []
    columns: list[int] = []
    squares = []
    for k in [0, *(k for k in [*moved, *others] if not basis.is_essential(k))]:
        factor = basis.holder(k).factor
        squares.append((k, len(rows), len(rows) + len(factor.rows)))
        rows += sorted(factor.rows, key=lambda i: place(form.row_set[i]))
        columns += sorted(factor.columns, key=lambda j: place(form.column_set[j]))
    title = f"{title}: B is {square(squares[0][2])}"
    return Panel(title, rows, columns, squares, form.entries(rows, columns), moved)


def _title(form: StandardForm, case: Case, moved: Sequence[int]) -> str:
    if case.letter == "a":
        return f"Case a: only {set_name(form, moved[0])} changes, and B does not"
    changes = [f"{set_name(form, k)} {verb} B" for k, verb in ((case.joins, "joins"), (case.leaves, "leaves")) if k]
    return f"Case {case.sub_case or case.letter}: {', and '.join(changes) or 'B is pivoted, and keeps its blocks'}"


def describe_exchange(basis: Basis, edge: Edge) -> Document:
    picture = pictured_exchange(basis, edge)
    if len(picture.before.rows) > 2 * MOST_ROWS:
        return [Heading(f"{picture.title}.")]
    tables = [_table(picture, picture.before, picture.column), _table(picture, picture.after, [])]
    legend = "B is outlined. ↓ marks the column that enters, and ↑ the one that leaves."
    legend += "".join(
        f" {COLOURS[mark][0].capitalize()}: {COLOURS[mark][1]}." for mark in picture.before.moved.values()
    )
    return [Heading(f"{picture.title}."), Beside(tables), Note(f"{legend} {picture.note}".strip())]


def _table(picture: Exchange, panel: Panel, waiting: Sequence[Q]) -> Table:
    """``waiting`` is the entering column, while it still stands outside."""
    form, size = picture.form, panel.squares[0][2]

    def heading(j: int) -> Cell:
        name = Name(form.names.columns[j])
        arrow = {picture.entering: "↓ ", picture.leaving: "↑ "}.get(j, "")
        return Cell(Phrase((arrow, name)), heading=True, **tone(j))

    def tone(j: int) -> dict[str, Any]:
        return {"chosen": j == picture.entering, "mark": "leaving" * (j == picture.leaving)}

    def cell(down: int, across: int) -> Cell:
        i, j = panel.rows[down], panel.columns[across]
        in_B = max(down, across) < size
        sides = {"t": down == 0, "b": down == size - 1, "l": across == 0, "r": across == size - 1}
        outline = "".join(side for side, is_edge in sides.items() if is_edge and in_B)
        is_own = form.row_set[i] == form.column_set[j] != 0
        made = Cell(panel.entries[down][across] or "", shaded=is_own, outline=outline, **tone(j))
        is_moved = is_own and form.row_set[i] in panel.moved and not (made.chosen or made.mark)
        return made._replace(mark=panel.moved[form.row_set[i]]) if is_moved else made

    outside = [picture.entering] * bool(waiting)
    body = [
        [
            label(form.names.rows[i]),
            *(cell(down, across) for across in range(len(panel.columns))),
            *(each for j in outside for each in (Cell(), Cell(waiting[down] or "", **tone(j)))),
        ]
        for down, i in enumerate(panel.rows)
    ]
    head = [label(""), *map(heading, panel.columns), *(each for j in outside for each in (Cell(), heading(j)))]
    return Table(panel.title, [[head, *body]])
