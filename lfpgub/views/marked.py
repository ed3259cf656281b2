"""A marked page, described: what was found, and her own tables with the right value beside each wrong one."""

from collections.abc import Iterator

from lfpgub.formats.page.printed import Entry
from lfpgub.marking.marks import Fault
from lfpgub.marking.page import Marked
from lfpgub.marking.sheets import Sheet
from lfpgub.model.names import counted, listing
from lfpgub.model.numbers import Q, decimal_text, magnitude, short_text
from lfpgub.views.document import Cell, Document, Name, Note, Table, label

_MOST_TABLES = 12


def page_sentence(marked: Marked) -> str:
    faults, marks = marked.marks.faults, marked.marks
    tableaux = f"{len(marked.sheets)} tableau{'x' * (len(marked.sheets) > 1)}"
    if faults:
        fresh = sum(not fault.follows for fault in faults)
        more = f", and {len(faults) - fresh} more that follow{'s' * (len(faults) - fresh == 1)} from" * (
            fresh < len(faults)
        )
        more += (" it" if fresh == 1 else " them") * bool(more)
        sentences = [
            f"{counted(fresh, 'slip')} in {tableaux}{more}.",
            f"The earliest is in {fault_sentence(faults[0])}",
        ]
    else:
        how = ", as rounded at each step" if marks.has_drifted else ", as rounded" if marks.is_rounded else ": exact"
        sentences = [f"The {marks.count:,} entries {'marked ' * bool(marked.unread)}in {tableaux} are right{how}."]
        sentences += ["Each step is one legal pivot."] * (len(marked.sheets) > 1 and not marked.remarks)
    sentences += [*dict.fromkeys(marked.remarks), marked.ending]
    if marked.conventions:
        taken = "; ".join(marked.conventions)
        sentences.append(f"{taken[0].upper()}{taken[1:]}.")
    if marked.unread:
        sentences.append(f"Not marked: {listing(marked.unread, 4)}.")
    return " ".join(sentences)


def fault_sentence(fault: Fault) -> str:
    what = f"the entry ({fault.name})" if fault.entry else f"the {fault.name}"
    start = f"tableau {fault.sheet.number}, line {fault.line}: {what} should be {_shown(fault.right)}"
    given = fault.entry.text or "blank" if fault.entry else _shown(fault.given)
    return f"{start}, not {given}" + (f"; {fault.why}." if fault.why else ".")


def _shown(figure: object) -> str:
    return "none" if figure is None else figure if isinstance(figure, str) else short_text(Q(figure))


def describe_marked(marked: Marked, whole: bool) -> Document:
    """Of a long page, only the first tableaux that have a fault."""
    faults, sheets = marked.marks.faults, marked.sheets
    if not whole and len(sheets) > _MOST_TABLES:
        sheets = [sheet for sheet in sheets if any(fault.sheet is sheet for fault in faults)][:_MOST_TABLES]
    document: Document = []
    for sheet in sheets:
        own = [fault for fault in faults if fault.sheet is sheet]
        document.append(_table(sheet, {fault.entry: fault for fault in own if fault.entry}))
        document += _step_sentences(own)
    if any(fault.entry for fault in faults):
        document.append(
            Note("✗ marks a slip, and ↳ an entry that follows correctly from one. The right value is after →.")
        )
    return document


def _step_sentences(faults: list[Fault]) -> Iterator[str]:
    for fault in faults:
        if not fault.entry:
            yield f"{'↳' if fault.follows else '✗'} In {fault_sentence(fault)}"


def _table(sheet: Sheet, faults: dict[Entry, Fault]) -> Table:
    printed = sheet.printed
    width = max(len(printed.head), *(len(row.cells) for row in printed.rows))
    groups: list[list[list[Cell]]] = []
    kind = None
    for row in printed.rows:
        cells = [_cell(cell, faults) for cell in row.cells] + [Cell()] * (width - len(row.cells))
        cells += [_cell(entry, faults) for _, entry in row.stated if entry in faults]
        was, kind = kind, "above" if row.is_above else any(row is each for each in sheet.body.values())
        if was != kind:
            groups.append([])
        groups[-1].append(cells)
    head = [label(Name(text) if text in printed.columns else text, left=False) for text in printed.head]
    above = groups.pop(0) if printed.rows[0].is_above else []
    places = [at for at, text in enumerate(printed.head) if text in printed.columns] or [0]
    rules = tuple(at for at in (places[0], places[-1] + 1) if at)
    return Table(f"Tableau {sheet.number}, from line {printed.line}", [[*above, head], *groups], rules)


def _cell(cell: Entry | str, faults: dict[Entry, Fault]) -> Cell:
    if isinstance(cell, str):
        return label(Name(cell) if cell.isalnum() else cell)
    if not (fault := faults.get(cell)):
        return Cell(cell.text)
    right = _shown(fault.right)
    if cell.slack and "." in cell.text and fault.right and not isinstance(fault.right, str):
        right = decimal_text(Q(fault.right), max(1, magnitude(Q(fault.right)) - magnitude(cell.slack)))
    return Cell(f"{cell.text or 0} → {right}", mark="follows" if fault.follows else "slip")
