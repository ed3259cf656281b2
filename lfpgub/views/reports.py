"""A step, a run and an answer, described. ``most`` limits the rows shown, and None shows them all."""

from collections.abc import Mapping, Sequence
from itertools import compress

from lfpgub.method.loop import End, Pivot
from lfpgub.method.vertex import Pricing, Vertex
from lfpgub.model.numbers import Q, decimal_text
from lfpgub.proof.claims import Difference
from lfpgub.views.document import Content, Document, Heading, Name, Note, simple_table
from lfpgub.views.layouts import describe_tableau
from lfpgub.views.scene import Scene, Window
from lfpgub.views.sentences import end_sentence, pivot_sentence

MOST_ROWS = 40


def pivot_scene(pivot: Pivot, window: Window, layout: str) -> Scene:
    """The vertex as it was priced for this pivot, with the pivot marked."""
    return Scene(Pricing(pivot.priced), pivot.edge._replace(leaving=pivot.leaving), window, layout)


def describe_step(pivot: Pivot, window: Window, layout: str) -> Document:
    return [pivot_sentence(pivot, layout == "paper"), *describe_tableau(pivot_scene(pivot, window, layout))]


def describe_summary(pivots: Sequence[Pivot], end: End, answer: str, layout: str) -> Document:
    """A line for each pivot."""
    first = pivots[0].before if pivots else end.vertex
    names = first.basis.form.names.columns
    lines = [(Q(0), "", "", "", "", *_state(first))]
    for count, pivot in enumerate(pivots, 1):
        exchange = Name(names[pivot.edge.entering]), Name(names[pivot.leaving])
        case = pivot.case.sub_case or pivot.case.letter
        lines.append((Q(count), *exchange, pivot.edge.ratios[pivot.leaving], case, *_state(pivot.after)))
    headings = ["pivot", "enters", "leaves", "θ", "case", "essential blocks", "size of B", "phase", "Z"]
    has_phases = first.objective.phase == 1
    shown = [*[True] * 4, *[layout == "paper"] * 3, has_phases, True]
    table = simple_table("", [*compress(headings, shown)], ([*compress(line, shown)] for line in lines), MOST_ROWS)
    note = [Note("In phase 1, Z is the sum of the artificials.")] if has_phases else []
    return [table, *note, f"{end_sentence(end)} {answer}"]


def _state(vertex: Vertex) -> tuple[Content, ...]:
    basis = vertex.basis
    essential = ", ".join(basis.form.labels[k] for k in basis.essential_blocks()) or "none"
    ratio = "undefined" if vertex.ratio is None else vertex.ratio
    return essential, Q(len(basis.working.factor.rows)), Q(vertex.objective.phase), ratio


def describe_run(pivots: Sequence[Pivot], end: End, window: Window, layout: str) -> Document:
    """Every tableau, each followed by its pivot."""
    document: Document = []
    for count, pivot in enumerate(pivots):
        document += _numbered(count, describe_tableau(pivot_scene(pivot, window, layout)))
        document.append(f"Pivot {count + 1}: {pivot_sentence(pivot, layout == 'paper')}")
    last = describe_tableau(Scene(end.pricing, end.edge, window, layout))
    return [*document, *_numbered(len(pivots), last), end_sentence(end)]


def _numbered(count: int, tableau: Document) -> Document:
    return [Heading(f"Tableau {count}. {tableau[0]}"), *tableau[1:]]


def describe_answer(status: str, message: str, x: Mapping[str, Q] | None, most: int | None) -> Document:
    document: Document = [Heading(f"{status.capitalize()}. {message}")]
    if x:
        hides_zeros = most is not None and len(x) > most
        shown = [(name, value) for name, value in x.items() if value or not hides_zeros]
        lines = [(Name(name), Q(value), decimal_text(Q(value))) for name, value in shown[:most]]
        if all(value.denominator == 1 for _, value, _ in lines):
            document.append(simple_table("", ["variable", "value"], [line[:2] for line in lines], None))
        else:
            document.append(simple_table("", ["variable", "value", "decimal"], lines, None))
        if len(lines) < len(x):
            rest = f"{len(shown) - len(lines):,} more are not zero, and " if len(shown) > len(lines) else ""
            document.append(Note(f"Not shown: {rest}{len(x) - len(shown):,} variables are zero."))
    return document


def describe_verdict(ok: bool, message: str, differences: Sequence[Difference], most: int | None) -> Document:
    def shown(entry: object) -> Content:
        return "none" if entry is None else entry if isinstance(entry, str) else Q(entry)

    document: Document = [Heading("Right." if ok else "Not right."), message]
    if len(differences) > 1:
        lines = [(each.quantity, each.name, shown(each.given), shown(each.right)) for each in differences]
        are_limits = any(each.quantity in ("row", "variable") for each in differences)
        document.append(simple_table("", ["", "", "given", "limit" if are_limits else "right"], lines, most))
    return document
