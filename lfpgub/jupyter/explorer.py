"""The widgets that show a board in Jupyter. explorer.js paints its screen, and sends back the clicks."""

from pathlib import Path
from typing import Any

import anywidget
import traitlets

from lfpgub.api.tableau import Tableau
from lfpgub.api.trace import Step
from lfpgub.errors import LfpError
from lfpgub.jupyter.board import Board
from lfpgub.marking.blanks import blank_key
from lfpgub.model.numbers import exact
from lfpgub.views.document import Note
from lfpgub.views.html import as_html
from lfpgub.views.scene import LAYOUTS
from lfpgub.views.text import as_text

_HERE = Path(__file__).parent
_SETTINGS = {"view": "view", "tableau_layout": "layout", "decimals": "decimals"}  # ipywidgets has its own "layout".
_COST_ROWS = {"c": "c̄", "d": "d̄", "delta": "Δ"}


class _BoardWidget(anywidget.AnyWidget):
    _esm = "\n".join((_HERE / name).read_text(encoding="utf-8") for name in ("drawing.js", "explorer.js"))
    _css = (_HERE / "explorer.css").read_text(encoding="utf-8")
    _screen = traitlets.Dict().tag(sync=True)

    def __init__(self, board: Board, **traits: Any) -> None:
        self._board = board
        super().__init__(_screen=board.screen(), **traits)
        self.on_msg(self._on_message)

    @property
    def tableau(self) -> Tableau:
        """The tableau on show."""
        return Tableau(self._board.session.vertex, self._board.layout)

    @property
    def history(self) -> tuple[Step, ...]:
        """The steps that led to it."""
        session = self._board.session
        return tuple(
            Step(pivot, Tableau(pivot.before, self._board.layout)) for pivot in session.pivots[: session.position]
        )

    @property
    def message(self) -> str:
        """The sentence on show."""
        return self._board.session.message

    def select(self, column: str) -> None:
        """Choose a column. Outside practice, that shows its ratio test."""
        self._act("select", self._column(column))

    def pivot(self, entering: str, leaving: str | None = None) -> None:
        """Pivot on an entry. Outside practice, the ratio test picks the row if it is not named."""
        self._act("pivot", self._column(entering), None if leaving is None else self._column(leaving))

    def hint(self) -> None:
        """Select the column that the rule would take. In practice, show the answer to the next small step."""
        self._act("hint")

    def reset(self) -> None:
        """Go back to the start, and forget the history."""
        self._act("reset")

    def _column(self, name: str) -> int:
        return self._board.session.start.basis.form.names.column(name)

    def _act(self, action: str, *arguments: object) -> None:
        self._board.act(action, *arguments)
        self._screen = self._board.screen()

    def _on_message(self, _: object, message: dict[str, Any], __: object) -> None:
        self._act(message["action"], *message["arguments"])

    def __repr__(self) -> str:
        return as_text([self.message, *self._board.document()])

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """With the state as static text and HTML too, for nbval and for readers who have no kernel."""
        data, metadata = super()._repr_mimebundle_(**options) or ({}, {})
        still = [
            Note("A still of the widget. Run the cell to click through it."),
            self.message,
            *self._board.document(),
        ]
        return {**data, "text/plain": repr(self), "text/html": as_html(still, self._board.decimals)}, metadata


class Explorer(_BoardWidget):
    """Tableaux to click through. Each control is a method, or ``view``, ``tableau_layout`` or ``decimals``.

    An illegal pivot raises nothing: as after a click, the state stays and ``message`` gives the reason.
    """

    view = traitlets.Enum(["full", "working"], default_value="full")
    tableau_layout = traitlets.Enum(LAYOUTS, default_value="plain")
    decimals = traitlets.Bool(False)

    def __init__(self, board: Board) -> None:
        super().__init__(board, tableau_layout=board.layout)
        self.observe(lambda change: self._act("set", _SETTINGS[change["name"]], change["new"]), list(_SETTINGS))

    def next(self) -> None:
        """Make the rule's pivot."""
        self._act("next")

    def run(self) -> None:
        """Pivot to the end. A long run pauses every few seconds."""
        self._act("run")

    def undo(self) -> None:
        """Go back one pivot."""
        self._act("undo")

    def redo(self) -> None:
        """Make again the pivot that was undone."""
        self._act("redo")

    def go_to(self, position: int) -> None:
        """Show the tableau after so many pivots of the history."""
        count = exact(position, "position")
        if count.denominator != 1:
            raise LfpError(f"position counts pivots, so it is a whole number, not {position}")
        self._act("go_to", int(count))

    def _on_message(self, _: object, message: dict[str, Any], __: object) -> None:
        super()._on_message(_, message, __)
        for trait, setting in _SETTINGS.items():
            setattr(self, trait, getattr(self._board, setting))


class Exercise(_BoardWidget):
    """Tableaux to work out, with the answers hidden. A wrong answer raises nothing, and ``message`` gives a hint."""

    def name_case(self, case: str) -> None:
        """Say whether the pivot is of case "a", "b", "c" or "d"."""
        self._act("case", str(case))

    def fill(self, row: str, column: str | None, entry: object) -> None:
        """Give one entry of the next tableau. A row is a basic variable, "c", "d" or "delta". None is the values."""
        names = self._board.session.start.basis.form.names.columns
        down = _COST_ROWS[str(row)] if str(row) in _COST_ROWS and str(row) not in names else self._column(row)
        self._act("fill", blank_key(down, None if column is None else self._column(column)), str(entry))

    def stop(self) -> None:
        """Say that there is no pivot left to make."""
        self._act("stop")
