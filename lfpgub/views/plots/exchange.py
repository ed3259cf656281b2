"""A pivot: the full basis before and after, with B outlined."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from lfpgub.method.basis import Basis
from lfpgub.method.edge import Edge
from lfpgub.model.numbers import Q
from lfpgub.views.document import number_text
from lfpgub.views.exchange import COLOURS, MOST_ROWS, Exchange, Panel, pictured_exchange
from lfpgub.views.plots.canvas import axes_for, figure_of, legend_above, literal, palette
from lfpgub.views.sentences import set_name

_MOST_DRAWN = 60


def plot_exchange(basis: Basis, edge: Edge, ax: Axes | None) -> Figure:
    picture = pictured_exchange(basis, edge, _MOST_DRAWN)
    size = max(len(picture.before.rows), 1)
    unit = max(1, size / 10)  # The room for labels, in cells.
    axes = axes_for(ax, picture.title, 8.6, 4.9)
    colours, outside, second = palette(axes), size + 0.5 * unit, size + 1 + 3.6 * unit
    for panel, left in ((picture.before, 0.0), (picture.after, second)):
        _draw_panel(axes, picture, panel, left, unit)
    _draw_column(axes, picture, picture.entering, outside, picture.column)
    meanings = [("blue", "enters"), ("orange", "leaves"), *map(COLOURS.__getitem__, picture.before.moved.values())]
    for colour, label in meanings:
        axes.fill([], [], color=getattr(colours, colour), alpha=0.35, linewidth=0, label=label)
    axes.fill([], [], facecolor="none", edgecolor=colours.ink, linewidth=2.2, label="B")
    axes.set(xlim=(-1.6 * unit, second + size + 0.2), ylim=(size + 2 * unit, -1.2 * unit), aspect="equal")
    axes.set_axis_off()
    axes.text(0, size + 1.9 * unit, picture.note, color=colours.grey, size=9)
    legend_above(axes, ncols=5, title=literal(picture.title), title_fontproperties={"weight": "bold", "size": 12})
    return figure_of(axes)


def _draw_panel(axes: Axes, picture: Exchange, panel: Panel, left: float, unit: float) -> None:
    form, colours, size = picture.form, palette(axes), len(panel.rows)
    axes.text(left, -0.4 * unit, panel.title, color=colours.ink, size=11)
    axes.add_patch(Rectangle((left, 0), size, size, fill=False, edgecolor=colours.grey, linewidth=0.6))
    for down, i in enumerate(panel.rows):
        for across, j in enumerate(panel.columns):
            if form.row_set[i] == form.column_set[j] != 0:
                mark = panel.moved.get(form.row_set[i])
                fill = f"{getattr(colours, COLOURS[mark][0])}59" if mark else colours.shade
                axes.add_patch(Rectangle((left + across, down), 1, 1, facecolor=fill, linewidth=0))
        if size <= MOST_ROWS:
            axes.text(
                left - 0.15, down + 0.5, literal(form.names.rows[i]), ha="right", va="center", size=9, color=colours.ink
            )
    for k, first, end in panel.squares:
        square = Rectangle(
            (left + first, first), end - first, end - first, fill=False, zorder=3, gid=None if k else "B"
        )
        square.set(edgecolor=colours.grey if k else colours.ink, linewidth=0.8 if k else 2.6)
        axes.add_patch(square)
        if k and (size <= MOST_ROWS or k in panel.moved):
            name = literal(set_name(form, k))
            axes.text(left + first - 0.1, end - 0.15, name, ha="right", size=8, style="italic", color=colours.grey)
    for across, j in enumerate(panel.columns):
        _draw_column(axes, picture, j, left + across, [row[across] for row in panel.entries])


def _draw_column(axes: Axes, picture: Exchange, j: int, left: float, entries: list[Q]) -> None:
    colours, is_small = palette(axes), len(entries) <= MOST_ROWS
    colour = {picture.entering: colours.blue, picture.leaving: colours.orange}.get(j)
    if colour:
        axes.add_patch(Rectangle((left, 0), 1, len(entries), facecolor=colour, alpha=0.35, linewidth=0))
    for down, entry in enumerate(entries):
        if entry and is_small and len(text := number_text(entry).replace("-", "−")) < 5:
            axes.text(left + 0.5, down + 0.55, text, ha="center", va="center", size=10, color=colours.ink)
        elif entry:
            axes.add_patch(Rectangle((left + 0.25, down + 0.25), 0.5, 0.5, facecolor=colours.ink, linewidth=0))
    if is_small or colour:
        style = {"color": colour or colours.ink, "weight": "bold" if colour else "normal", "size": 9, "rotation": 90}
        axes.text(left + 0.5, len(entries) + 0.2, literal(picture.form.names.columns[j]), style, ha="center", va="top")
