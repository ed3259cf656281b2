"""From the lines of a page to its tables. Whatever is not part of one is a caption."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise

from lfpgub.errors import LfpError, ParseError, brief
from lfpgub.formats.files import with_plain_line_ends
from lfpgub.formats.page.dictionaries import Equation, dictionary, read_equation
from lfpgub.formats.page.entries import has_decimal_commas, plain, read_entry
from lfpgub.formats.page.header import COUNT, LABEL, Header, Names, cells_of, key, read_header
from lfpgub.formats.page.markup import plain_lines
from lfpgub.formats.page.printed import Page, Printed
from lfpgub.formats.page.rows import Rows

MAX_CHARACTERS = 1_000_000

_BLANK = re.compile(r"[\s,;|]*|\s*```\w*\s*")
_COST_LABEL = re.compile(r"[cdp]j?|costs?|profit")


def read_page(text: str, names: Names) -> Page:
    if len(text) > MAX_CHARACTERS:
        raise LfpError(f"the page is longer than the limit of {MAX_CHARACTERS:,} characters")
    text = with_plain_line_ends(text)
    lines = [(number, plain(names.hidden(line))) for number, line in plain_lines(text)]
    return _Reader(Page(text.split("\n")), lines, names).read()


class _Reader:
    def __init__(self, page: Page, lines: list[tuple[int, str]], names: Names) -> None:
        self.page, self.names = page, names
        self.lines = [(number, line) for number, line in lines if not _is_rule(line)]
        self.ruled = {before[0] for before, (_, line) in pairwise(lines) if _is_rule(line)}
        figures = "\n".join(line for _, line in self.lines if line.count(",") < len(re.findall(r"[\s;|]+", line)) + 2)
        self.comma = "." if has_decimal_commas(figures) else ""
        self.rows: Rows | None = None
        self.caption: list[str] = []

    def read(self) -> Page:
        headers = self._headers()
        above = {at: start for start, rows in headers.items() for at in self._lines_above(start, rows)}
        at, is_adjacent = 0, False
        while at < len(self.lines):
            number, line = self.lines[at]
            if at in headers:
                self._start(headers[at], number, [self.lines[each] for each in sorted(above) if above[each] == at])
                is_adjacent = True
            elif at in above or _BLANK.fullmatch(line):
                is_adjacent = False
            elif equations := self._equations(at):
                self._dictionary(equations)
                at, is_adjacent = at + len(equations) - 1, False
            elif self.rows and self.rows.is_row(line, is_adjacent):
                self._row(self.rows, number, line)
                is_adjacent = True
            else:
                self._caption(number, line)
                is_adjacent = False
            at += 1
        self.page.closing = self.caption
        self.page.tables = [table for table in self.page.tables if table.rows]
        if not self.page.tables:
            first = next((number for number, line in self.lines if line.strip()), 1)
            cause = "no tableau is found; start each with a line that names its columns, as in: basic x1 x2 s1 s2 value"
            raise self.page.error(first, cause)
        return self.page

    def _headers(self) -> dict[int, Rows]:
        """By their place among the lines. A header has a row under it."""
        found = {}
        for at, (_, line) in enumerate(self.lines):
            if "=" not in line.replace("= ", "", 1) and (header := read_header(line, self.names)):
                rows = Rows(header, self.names, self.comma)
                below = next((text for _, text in self.lines[at + 1 : at + 3] if not _BLANK.fullmatch(text)), "")
                if rows.is_row(below, is_adjacent=True) and not read_equation(line, 0, self.names, self.comma):
                    found[at] = rows
        return found

    def _lines_above(self, start: int, rows: Rows) -> list[int]:
        """The rows of costs, or the paper's bands. Straight after another tableau, only their label tells them."""
        if rows.header.texts[0].startswith("set"):
            return [start - 1] if start and re.search("★|block", self.lines[start - 1][1]) else []
        first, width = start, len(rows.header.columns)
        while first and start - first < 3 and self._could_hold_costs(self.lines[first - 1][1], rows, width):
            first -= 1
        if start - first < 3:
            return list(range(first, start))
        labelled = [
            any(map(_COST_LABEL.fullmatch, map(key, cells_of(re.sub("[,;]", " ", self.lines[at][1]), ""))))
            for at in (start - 2, start - 1)
        ]
        return [start - 2, start - 1][2 - labelled[1] - all(labelled) :]

    def _could_hold_costs(self, line: str, rows: Rows, width: int) -> bool:
        is_row = rows.is_row(line, is_adjacent=True) and not read_equation(line, 0, self.names, self.comma)
        return is_row and (rows.is_parted(line) or rows.figures_in(line) >= width)

    def _start(self, rows: Rows, number: int, above: list[tuple[int, str]]) -> None:
        if above and rows.header.separator:
            rows.header = _with_words_from(above[0][1], rows.header, self.names)
        self.rows = rows
        self._new_table(rows, above[0][0] if above else number)
        for line, text in [] if rows.header.texts[0].startswith("set") else above:
            with self._at(line):
                self.page.tables[-1].rows.append(rows.row(text, line, is_above=True))

    def _new_table(self, rows: Rows, number: int) -> None:
        self.page.tables.append(Printed(number, self.caption, rows.header.texts, rows.header.columns))
        self.caption = []

    def _row(self, rows: Rows, number: int, line: str) -> None:
        if self.caption and self.page.tables[-1].rows:
            self._new_table(rows, number)
        with self._at(number):
            self.page.tables[-1].rows.append(rows.row(line, number))
        self.page.unread += [f"line {number}: the column headed {brief(text)!r}" for text in sorted(rows.unknown)]
        for text in rows.unknown:
            rows.header.roles[rows.header.texts.index(text)] = COUNT
        rows.unknown.clear()

    def _caption(self, number: int, line: str) -> None:
        words = cells_of(re.sub(r"[;,](?![0-9])", " ", line), "")
        figures = sum(read_entry(word, self.comma) is not None and any(map(str.isdigit, word)) for word in words)
        if (figures >= 3 and 3 * figures >= 2 * len(words)) or (
            line.count(",") > 2 and re.fullmatch(r"\w*[-0-9,./]+", line)
        ):
            self.page.unread.append(f"line {number}: figures that are under no header")
        self.caption.append(" ".join(line.strip(",;|\t ").split()))

    def _equations(self, start: int) -> list[Equation]:
        """Those on this line and straight after it, unless they only state values, as an answer does."""
        equations: list[Equation] = []
        for number, line in (self.lines[at] for at in range(start, len(self.lines))):
            if not (equation := read_equation(line, number, self.names, self.comma)):
                break
            equations.append(equation)
        is_set_out = len(equations) > 1 and (
            "\t" in self.lines[start][1] or any(each.line in self.ruled for each in equations)
        )
        return equations if is_set_out or any(set(each.terms) - {""} for each in equations) else []

    def _dictionary(self, equations: list[Equation]) -> None:
        self.page.tables.append(dictionary(equations, self.caption))
        self.rows, self.caption = None, []

    @contextmanager
    def _at(self, line: int) -> Iterator[None]:
        try:
            yield
        except ParseError:
            raise
        except LfpError as error:
            raise self.page.error(line, str(error)) from None


def _is_rule(line: str) -> bool:
    return not re.search(r"[^\s|+:=_─-╿-]", line) and bool(re.search(r"[-=_─━═]{2}|:-|-:|\|-\|", line))


def _with_words_from(above: str, header: Header, names: Names) -> Header:
    """A header on two lines has words such as "basis" beside the costs, over its own blank cells."""
    words = cells_of(above, header.separator)
    if len(words) != len(header.texts) or any(text for role, text in zip(header.roles, header.texts) if role == LABEL):
        return header
    texts = [
        text or ("" if read_entry(word) or _COST_LABEL.fullmatch(key(word)) else word)
        for text, word in zip(header.texts, words)
    ]
    return read_header(header.separator.join(["", *texts, ""] if header.separator == "|" else texts), names) or header
