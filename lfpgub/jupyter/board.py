"""What the widget shows, and what each click does. It needs no widget library, so the web page runs it too."""

from collections.abc import Callable, Sequence
from typing import Any

from lfpgub.errors import LfpError
from lfpgub.jupyter.drawing import Drawing, Walk, can_be_drawn, neighbours
from lfpgub.jupyter.session import Session
from lfpgub.method.rules import Rule
from lfpgub.method.vertex import Vertex
from lfpgub.views.document import Document
from lfpgub.views.html import as_html
from lfpgub.views.layouts import describe_tableau
from lfpgub.views.scene import LAYOUTS, Scene, Window, chosen_layout
from lfpgub.views.working import describe_working

_SETTINGS: dict[str, Sequence[object]] = {"view": ("full", "working"), "layout": LAYOUTS, "decimals": (False, True)}


class Board:
    """``screen`` is all that the browser needs, and ``act`` takes what it sends back."""

    def __init__(self, start: Vertex, rule: Rule, layout: str | None) -> None:
        program = start.basis.form.program
        self.view, self.layout, self.decimals = "full", chosen_layout(program, layout), False
        self.session, self.window = Session(start, rule, self.layout == "paper"), Window()
        self._drawing = Drawing(program) if can_be_drawn(program) else None
        self._walks: list[Walk] = []

    def actions(self) -> dict[str, Callable[..., None]]:
        session = self.session
        return {
            **{name: getattr(session, name) for name in ("select", "pivot", "hint", "next", "run", "go_to", "reset")},
            "undo": lambda: session.go_to(session.position - 1),
            "redo": lambda: session.go_to(session.position + 1),
            # A click may come after its drawing has gone.
            "walk": lambda target: session.walk(self._walks[target] if target < len(self._walks) else ()),
            "window": self._move_window,
            "set": self._set,
        }

    def act(self, action: str, *arguments: object) -> None:
        """An illegal move raises nothing: the state stays, and the message gives the reason."""
        if action not in self.actions():
            raise LfpError(f"this widget has no {action}")
        try:
            self.actions()[action](*arguments)
        except LfpError as reason:
            self.session.refuse(reason)

    def _move_window(self, first_row: int, first_column: int) -> None:
        self.window = self.window._replace(first_row=first_row, first_column=first_column)

    def _set(self, name: str, value: object) -> None:
        if value in _SETTINGS.get(name, ()):
            setattr(self, name, value)
            self.session.speak_of_cases(self.view == "working" or self.layout == "paper")

    def document(self) -> Document:
        scene = Scene(self.session.pricing, self.session.edge, self.window, self.layout)
        return (describe_working if self.view == "working" else describe_tableau)(scene)

    def screen(self) -> dict[str, Any]:
        session, basis = self.session, self.session.vertex.basis
        return {
            **{name: getattr(self, name) for name in _SETTINGS},
            "html": as_html(self.document(), self.decimals, clickable=True),
            "drawing": self._drawn(),
            "message": session.message,
            "tone": session.tone,
            "position": session.position,
            "length": len(session.pivots),
            "hidden_rows": max(0, len(basis.form.rhs) - self.window.rows),
            "hidden_columns": max(0, len(basis.shown_columns()) - self.window.columns),
        }

    def _drawn(self) -> dict[str, Any] | None:
        if self._drawing is None or self.view == "working":
            return None
        session = self.session
        targets = neighbours(session.vertex) if "walk" in self.actions() else {}
        self._walks = list(targets.values())
        path = [session.start, *(pivot.after for pivot in session.pivots[: session.position])]
        return self._drawing.at(path, list(targets))
