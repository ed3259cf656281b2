"""What the chapters share: the example problems, labelled tables, and two widgets."""

from pathlib import Path

import ipywidgets

import lfpgub
from lfpgub.views.tables import Tables, show, table

__all__ = ["PROBLEMS", "Picker", "Tables", "costs", "just_before", "load", "piece", "show", "table"]

PROBLEMS = Path(__file__).parent / "problems"


def load(name):
    """A problem from the folder beside the chapters."""
    return lfpgub.read(PROBLEMS / f"{name}.lfp")


def piece(form, rows, columns):
    """The part of the matrix A on these rows and columns, given by name."""
    return form.A.extract(
        [form.rows.index(row) for row in rows], [form.columns.index(name) for name in columns]
    )


def costs(form, vector, columns):
    """The entries of the row vector c or d for these columns."""
    return vector.extract([0], [form.columns.index(name) for name in columns])


def just_before(problem, count):
    """The widget in the paper's view, with so many pivots made and the next one chosen."""
    widget = lfpgub.explore(problem)
    for _ in range(count):
        widget.next()
    widget.view = "working"
    widget.hint()
    return widget


class Picker(ipywidgets.VBox):
    """A button for each name, and what ``describe`` says of those that are pressed."""

    def __init__(self, names, pressed, describe):
        self.describe, self.words = describe, ipywidgets.HTML()
        layout = {"width": "auto"}
        self.buttons = [
            ipywidgets.ToggleButton(name in pressed, description=name, layout=layout)
            for name in names
        ]
        super().__init__(
            [ipywidgets.HBox(self.buttons, layout={"flex_flow": "row wrap"}), self.words]
        )
        for button in self.buttons:
            button.observe(self.paint, "value")
        self.paint()

    def paint(self, _=None):
        for button in self.buttons:
            button.icon = "check" if button.value else ""
        self.shown = self.describe([button.description for button in self.buttons if button.value])
        self.words.value = f'<div class="jp-RenderedHTMLCommon">{self.shown._repr_html_()}</div>'

    def __repr__(self):
        return repr(self.shown)

    def _repr_mimebundle_(self, **options):
        still = "<p><small>A still of the widget. Run the cell to pick columns.</small></p>"
        still += self.shown._repr_html_()
        return super()._repr_mimebundle_(**options) | {"text/plain": repr(self), "text/html": still}
