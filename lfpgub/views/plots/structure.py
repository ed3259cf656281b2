"""The block-angular pattern of the constraints, with a basis marked."""

from itertools import accumulate, pairwise

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from lfpgub.method.basis import Basis
from lfpgub.model.standard import StandardForm
from lfpgub.views.plots.canvas import (
    axes_for,
    figure_of,
    legend_above,
    literal,
    palette,
)

_MOST_NAMED = 40


def plot_structure(form: StandardForm, basis: Basis | None, ax: Axes | None) -> Figure:
    """Rows and columns are grouped by set. Without a basis, the slacks and the bounds are left out."""
    shown = basis.shown_columns() if basis else range(len(form.parts))
    columns = sorted(shown, key=form.column_set.__getitem__)
    set_rows = [[i for i in rows if basis or form.origins[i].row is not None] for rows in form.set_rows]
    rows = [i for members in set_rows for i in members]
    height_of = {i: place for place, i in enumerate(rows)}
    is_small = max(len(rows), len(columns)) <= _MOST_NAMED
    size = (min(10, 2.6 + 0.33 * len(columns)), min(8, 1.7 + 0.27 * len(rows))) if is_small else (7, 5)
    axes = axes_for(ax, "block structure", *size)
    colours = palette(axes)
    _shade_sets(axes, [form.column_set[j] for j in columns], list(map(len, set_rows)), basis)

    def kind(j: int) -> str:
        if basis is None or not basis.is_basic(j):
            return "not basic" if basis else "nonzero"
        return "in the working basis" if basis.is_essential(form.column_set[j]) else "basic, inessential"

    styles = {
        "nonzero": (colours.blue, "s"),
        "not basic": (colours.grey, "."),
        "basic, inessential": (colours.blue, "o"),
        "in the working basis": (colours.orange, "s"),
    }
    spots: dict[str, list[tuple[int, int]]] = {name: [] for name in styles}
    for place, j in enumerate(columns):
        spots[kind(j)] += [(place, height_of[i]) for i in form.column(j) if i in height_of]
    dot = 8 if is_small else max(0.8, 250 / max(len(rows), len(columns)))
    for name, (colour, marker) in styles.items():
        if spots[name]:
            axes.plot(*zip(*spots[name]), marker, color=colour, markersize=dot, markeredgewidth=0, label=name)
    axes.set(xlim=(-0.5, max(len(columns), 1) - 0.5), ylim=(max(len(rows), 1) - 0.5, -0.5))
    if is_small:
        axes.set_xticks(
            range(len(columns)), [literal(form.names.columns[j]) for j in columns], rotation=90 * bool(basis)
        )
        axes.set_yticks(range(len(rows)), [literal(form.names.rows[i]) for i in rows])
        axes.tick_params(length=0)
    else:
        axes.set(xlabel="columns, set by set", ylabel="rows, linking ones first")
    if basis and any(spots.values()):
        legend_above(axes, ncols=3, markerscale=8 / dot, handletextpad=0.1)
    return figure_of(axes)


def _shade_sets(axes: Axes, column_sets: list[int], heights: list[int], basis: Basis | None) -> None:
    """A box for the linking rows, and one for each block. Those of the reduced system are outlined."""
    widths, colours = [0] * len(heights), palette(axes)
    for k in column_sets:
        widths[k] += 1
    lefts, tops = [*accumulate(widths, initial=-0.5)], [*accumulate(heights, initial=-0.5)]
    spans = [(lefts[0], lefts[-1]), *pairwise(lefts[1:])]
    boxes = [[(a, top), (b, top), (b, bottom), (a, bottom)] for (a, b), top, bottom in zip(spans, tops, tops[1:])]
    edges = [colours.orange if basis and basis.is_essential(k) else "none" for k in range(len(boxes))]
    axes.add_collection(PolyCollection(boxes, facecolors=colours.shade, edgecolors=edges, linewidths=1.3))
