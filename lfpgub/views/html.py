"""Documents as HTML.

An untrusted notebook loses style sheets, MathML and SVG, so styles are inline and fractions are text. Colours are
translucent, to suit a light theme and a dark one.
"""

from html import escape

from lfpgub.views.document import Beside, Cell, Document, Heading, Note, Table, positions
from lfpgub.views.text import cell_text

_SHORT_CELL = 30
_RULE = "1px solid #999"
_SHADE = "background-color:rgba(128,128,128,0.14)"
_CHOSEN = "background-color:rgba(33,150,243,0.22)"
_MARKS = {
    "pivot": "background-color:rgba(255,167,38,0.55);font-weight:bold",
    "improving": "font-weight:bold",
    "slip": "background-color:rgba(229,57,53,0.3);font-weight:bold",
    "follows": "background-color:rgba(255,167,38,0.22)",
}
_NO_MATHJAX = "tex2jax_ignore mathjax_ignore"  # Or a name with $ or \( in it would be typeset.


def as_html(document: Document, decimals: bool = False, clickable: bool = False) -> str:
    pieces = []
    for item in document:
        if isinstance(item, str):
            pieces.append(_paragraph(item))
        elif isinstance(item, Beside):
            box = '<div style="display:inline-block;vertical-align:top;margin-right:2em;max-width:100%">'
            tables = "".join(f"{box}{_table(table, decimals, clickable)}</div>" for table in item.tables)
            pieces.append(f"<div>{tables}</div>")
        else:
            pieces.append(_table(item, decimals, clickable))
    return f'<div class="lfpgub {_NO_MATHJAX}">\n' + "\n".join(pieces) + "\n</div>"


def _paragraph(text: str) -> str:
    words = escape(text, quote=False)
    tag = "strong" if isinstance(text, Heading) else "small" if isinstance(text, Note) else ""
    return f'<p style="margin:0.4em 0">{f"<{tag}>{words}</{tag}>" if tag else words}</p>'


def _table(table: Table, decimals: bool, clickable: bool) -> str:
    rows = []
    for count, group in enumerate(filter(None, table.groups)):
        for place, row in enumerate(group):
            cells = "".join(_cell(cell, at in table.rules, decimals, clickable) for at, cell in positions(row))
            rule = f";border-top:{_RULE}" if count and not place else ""
            rows.append(f'<tr style="background-color:transparent{rule}">{cells}</tr>\n')
    caption = _paragraph(Heading(table.caption)) if table.caption else ""
    style = "border-collapse:collapse;table-layout:auto;white-space:nowrap;margin:0.3em 0;font-size:13px"
    return f'{caption}<div style="overflow-x:auto"><table style="{style}">\n{"".join(rows)}</table></div>'


def _cell(cell: Cell, has_rule: bool, decimals: bool, clickable: bool) -> str:
    alignment = "left" if cell.left else "center" if cell.span > 1 else "right"
    # The widget's style sheet holds the commonest styles, which makes a repaint quicker.
    styles = [] if clickable and alignment == "right" else ["padding:2px 7px", f"text-align:{alignment}"]
    text = escape(cell_text(cell, decimals), quote=False)
    if " " in text and len(text) < _SHORT_CELL:
        styles.append("white-space:nowrap")
    if has_rule:
        styles.append(f"border-left:{_RULE}")
    if cell.mark != "pivot" and (cell.chosen or cell.shaded):
        styles.append(_CHOSEN if cell.chosen else _SHADE)
    if cell.mark:
        styles.append(_MARKS[cell.mark])
    attributes = f' style="{";".join(styles)}"' if styles else ""
    attributes += f' colspan="{cell.span}"' if cell.span > 1 else ""
    if clickable and cell.action:
        attributes += f' data-action="{",".join(map(str, cell.action))}" title="{escape(cell.spoken)}" tabindex="-1"'
    tag = "th" if cell.heading else "td"
    return f"<{tag}{attributes}>{text}</{tag}>"
