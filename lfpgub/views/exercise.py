"""A tableau with its answers hidden, and the next one with blanks to fill in."""

from collections.abc import Mapping
from typing import NamedTuple

from lfpgub.marking.blanks import blank_key
from lfpgub.views.document import Cell, Document, Heading, Note, Table
from lfpgub.views.layouts import arranged, essential_sentence
from lfpgub.views.scene import Scene
from lfpgub.views.sentences import standing
from lfpgub.views.tableau import figures_of


class Answer(NamedTuple):
    typed: str
    is_right: bool


def describe_exercise(known: Scene, asked: Scene | None, answers: Mapping[str, Answer]) -> Document:
    document: Document = [Heading(standing(known.pricing.vertex)), arranged(figures_of(known))]
    notes = [essential_sentence(known.basis)] if known.shows_blocks else []
    notes += [f"Here {note}." for note in known.basis.form.names.notes]
    document += [Note(" ".join(notes))] if notes else []
    if asked:
        is_new = asked.pricing.vertex.objective.phase != known.pricing.vertex.objective.phase
        title = "The next tableau" + ", where phase 1 is over and the problem's own objective takes over" * is_new
        document += [Heading(f"{title}."), _with_blanks(asked, answers)]
    return document


def _with_blanks(scene: Scene, answers: Mapping[str, Answer]) -> Table:
    figures = figures_of(scene)

    def blank(cell: Cell, row: int | str, column: int | None) -> Cell:
        key, is_given = blank_key(row, column), column is not None and scene.basis.is_basic(column)
        answer = answers.get(key, Answer("", False))
        if is_given or answer.is_right or cell.content == "":
            return Cell(cell.content, mark="" if is_given or not answer.is_right else "right")
        where = row if isinstance(row, str) else scene.column_name(row)
        spoken = f"row {where}, {'value' if column is None else f'column {scene.column_name(column)}'}"
        return Cell(answer.typed or "?", mark="wrong" * bool(answer.typed), asks=key, spoken=spoken)

    def blanks(cells: list[Cell], row: int | str) -> list[Cell]:
        return [blank(cell, row, j) for j, cell in zip(figures.columns, cells)]

    body = [
        row._replace(value=blank(row.value, row.basic, None), cells=blanks(row.cells, row.basic))
        for row in figures.body
    ]
    costs = [
        row._replace(value=blank(row.value, row.symbol, None), cells=blanks(row.cells, row.symbol))
        for row in figures.costs
        if "z" not in row.symbol
    ]
    heads = [Cell(cell.content, heading=True) for cell in figures.heads]
    return arranged(figures._replace(heads=heads, body=body, costs=costs))
