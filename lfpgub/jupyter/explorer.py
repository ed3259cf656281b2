"""The widget. Python renders every state as HTML; explorer.js shows it and sends back the clicks."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from lfpgub.api.tableau import Tableau
from lfpgub.api.trace import Step
from lfpgub.errors import LfpError
from lfpgub.jupyter.drawing import Drawing, Walk, can_be_drawn, neighbours
from lfpgub.jupyter.session import Session
from lfpgub.method.rules import Rule
from lfpgub.method.vertex import Vertex
from lfpgub.model.numbers import exact
from lfpgub.views.document import Document, Note
from lfpgub.views.html import as_html
from lfpgub.views.layouts import describe_tableau
from lfpgub.views.scene import LAYOUTS, Scene, Window, chosen_layout
from lfpgub.views.text import as_text
from lfpgub.views.working import describe_working

_HERE = Path(__file__).parent


class Explorer(anywidget.AnyWidget):
    """Tableaux to click through. Each control is also a method, and ``view``, ``tableau_layout`` and ``decimals``
    can be set.

    An illegal pivot raises nothing: as after a click, the state stays and ``message`` gives the reason.
    """

    _esm = "\n".join((_HERE / name).read_text(encoding="utf-8") for name in ("drawing.js", "explorer.js"))
    _css = (_HERE / "explorer.css").read_text(encoding="utf-8")
    _screen = traitlets.Dict().tag(sync=True)
    view = traitlets.Enum(["full", "working"], default_value="full").tag(sync=True)
    tableau_layout = traitlets.Enum(LAYOUTS, default_value="plain").tag(sync=True)  # ipywidgets has "layout".
    decimals = traitlets.Bool(False).tag(sync=True)

    def __init__(self, start: Vertex, rule: Rule, layout: str | None) -> None:
        layout = chosen_layout(start.basis.form.program, layout)
        self._session, self._window = Session(start, rule, layout == "paper"), Window()
        self._drawing = Drawing(program) if can_be_drawn(program := start.basis.form.program) else None
        self._walks: list[Walk] = []
        super().__init__(tableau_layout=layout)
        self.observe(lambda _: self._paint(), ["view", "tableau_layout", "decimals"])
        self.on_msg(self._on_message)
        self._paint()

    @property
    def tableau(self) -> Tableau:
        """The tableau on show."""
        return Tableau(self._session.vertex, self.tableau_layout)

    @property
    def history(self) -> tuple[Step, ...]:
        """The steps that led to it."""
        made = self._session.pivots[: self._session.position]
        return tuple(Step(pivot, Tableau(pivot.before, self.tableau_layout)) for pivot in made)

    @property
    def message(self) -> str:
        """The sentence on show."""
        return self._session.message

    def select(self, column: str) -> None:
        """Show a column's ratio test, and which case would follow."""
        self._act(self._session.select, self._column(column))

    def pivot(self, entering: str, leaving: str | None = None) -> None:
        self._act(self._session.pivot, self._column(entering), None if leaving is None else self._column(leaving))

    def hint(self) -> None:
        """Select the column that the rule would take."""
        self._act(self._session.hint)

    def next(self) -> None:
        """Make the rule's pivot."""
        self._act(self._session.next)

    def run(self) -> None:
        """Pivot to the end. A long run pauses every few seconds."""
        self._act(self._session.run)

    def undo(self) -> None:
        self.go_to(self._session.position - 1)

    def redo(self) -> None:
        self.go_to(self._session.position + 1)

    def go_to(self, position: int) -> None:
        """Show the tableau after so many pivots of the history."""
        count = exact(position, "position")
        if count.denominator != 1:
            raise LfpError(f"position counts pivots, so it is a whole number, not {position}")
        self._act(self._session.go_to, int(count))

    def reset(self) -> None:
        """Go back to the start, and forget the history."""
        self._act(self._session.reset)

    def _column(self, name: str) -> int:
        return self._session.start.basis.form.names.column(name)

    def _act(self, action: Callable[..., None], *arguments: object) -> None:
        try:
            action(*arguments)
        except LfpError as reason:
            self._session.refuse(reason)
        self._paint()

    def _on_message(self, _: object, message: dict[str, Any], __: object) -> None:
        actions: dict[str, Callable[..., None]] = {
            "select": partial(self._act, self._session.select),
            "pivot": partial(self._act, self._session.pivot),
            "walk": lambda target: (
                self._act(self._session.walk, self._walks[target]) if target < len(self._walks) else None
            ),
            "window": self._move_window,
            **{name: getattr(self, name) for name in ("hint", "next", "run", "undo", "redo", "reset", "go_to")},
        }
        actions[message["action"]](*message["arguments"])

    def _move_window(self, first_row: int, first_column: int) -> None:
        self._window = self._window._replace(first_row=first_row, first_column=first_column)
        self._paint()

    def _scene(self) -> Scene:
        return Scene(self._session.pricing, self._session.edge, self._window, self.tableau_layout)

    def _document(self) -> Document:
        return (describe_working if self.view == "working" else describe_tableau)(self._scene())

    def _paint(self) -> None:
        session, basis = self._session, self._session.vertex.basis
        session.speak_of_cases(self.view == "working" or self.tableau_layout == "paper")
        self._screen = {
            "html": as_html(self._document(), self.decimals, clickable=True),
            "drawing": self._drawn(),
            "message": session.message,
            "tone": session.tone,
            "position": session.position,
            "length": len(session.pivots),
            "hidden_rows": max(0, len(basis.form.rhs) - self._window.rows),
            "hidden_columns": max(0, len(basis.shown_columns()) - self._window.columns),
        }

    def _drawn(self) -> dict[str, Any] | None:
        if self._drawing is None or self.view == "working":
            return None
        session = self._session
        targets = neighbours(session.vertex)
        self._walks = list(targets.values())
        path = [session.start, *(pivot.after for pivot in session.pivots[: session.position])]
        return self._drawing.at(path, list(targets))

    def __repr__(self) -> str:
        return as_text([self.message, *self._document()])

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """With the state as static text and HTML too, for nbval and for readers who have no kernel."""
        data, metadata = super()._repr_mimebundle_(**options) or ({}, {})
        still = [Note("A still of the widget. Run the cell to click through it."), self.message, *self._document()]
        return {**data, "text/plain": repr(self), "text/html": as_html(still, self.decimals)}, metadata
