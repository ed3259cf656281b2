"""LaTeX and HTML, made into plain lines with tabs between their cells."""

import re
from collections.abc import Iterator
from functools import lru_cache
from html.parser import HTMLParser

from lfpgub.errors import LfpError
from lfpgub.formats.tex import unescape
from lfpgub.formats.text.pasted.latex import OWN_NAME, commands
from lfpgub.formats.text.source import Source

Lines = Iterator[tuple[int, str]]

_MOST_SPAN = 1000
_COLUMNS = r"(?:\[[tbc]\])?\{[^{}]*(?:\{[^{}]*\}[^{}]*)*\}"
_TABLE = re.compile(
    rf"\\begin\{{(?:(?:tabular|array|longtable|alignat|alignedat)\*?\}}{_COLUMNS}"
    r"|(?:align|aligned|eqnarray|[pb]?matrix)\*?\})(?P<rows>(?:(?!\\begin\{).)*?)\\end\{[\w*]+\}",
    re.DOTALL,
)
_ROW_END = re.compile(r"\\\\(?:\[[^\]\n]*(?:pt|mm|cm|em|ex)\])?")
_RULE = re.compile(r"\\(?:hline|toprule|midrule|bottomrule|hdashline)\b|\\c(?:line|midrule)(?:\(\w*\))?\{[^{}]*\}")
_SPAN = re.compile(r"\s*\\multicolumn\{([0-9]{1,3})\}")
_DECORATIONS = {
    r"\\(?:bar|overline|hat|tilde)\s*(?:\{(\w)\}|(\w))": "\\1\\2\u0304",
    r"\\(?:(?i:up|down|left|right)arrow|approx|checkmark|dagger|gets)\b|\^\{?(?:\*|\\ast|\\star)\}?": " ",
    r"\\(?:cellcolor|rowcolor|color)(?:\[\w+\])?\{[^{}]*\}": "",
    r"\\(?:textcolor\{[^{}]*\}|multirow\{[^{}]*\}\{[^{}]*\}|\w*[cC]ircled|underline|ovalbox|caption)": r"\\text",
    r"\\star\b": "★",
    r"(?<!\\)#": "",
}


def plain_lines(text: str) -> Lines:
    """Each with the number of the line that it starts on. A blank one stands on each side of a table."""
    if re.search(r"(?i)<t[dh][ >]", text):
        parser = _Html()
        parser.feed(text)
        parser.close()
        yield from parser.lines
        return
    done, line = 0, 1
    for table in _TABLE.finditer(text):
        yield from _outside(text[done : table.start()], line)
        line += text.count("\n", done, table.start("rows"))
        yield from ((line, ""), *_rows(table["rows"], line), (line, ""))
        line += text.count("\n", table.start("rows"), table.end())
        done = table.end()
    yield from _outside(text[done:], line)


def _outside(text: str, first: int) -> Lines:
    """Markdown has formulas in its cells, and rows of a table may come without their environment."""
    for number, line in enumerate(text.split("\n"), first):
        if "&" in line and "|" not in line and (line.count("&") > 1 or "\\\\" in line):
            yield from _rows(line, number)
        elif "$" in line or re.search(r"\\[A-Za-z(]|_\{", line):
            yield number, "".join(part if part in "|\t" else _printed(part) for part in re.split(r"([|\t])", line))
        else:
            yield number, line


def _rows(text: str, line: int) -> Lines:
    for row in _ROW_END.split(re.sub(r"(?<!\\)%.*", "", text)):
        bare = _RULE.sub(lambda rule: " " * len(rule[0]), row)
        cells = []
        for cell in re.split(r"(?<!\\)&", bare):
            span = _SPAN.match(cell)
            cells += [_printed(cell), *[""] * (int(span[1]) - 1 if span else 0)]
        if any(cells):
            yield line + bare.count("\n", 0, len(bare) - len(bare.lstrip())), "\t".join(cells)
        line += row.count("\n")


@lru_cache(maxsize=4096)
def _printed(latex: str) -> str:
    """What it prints, or the source itself if that cannot be told. No number is read from that."""
    names = [unescape(name[1][len(r"{\itshape ") : -1]) for name in OWN_NAME.finditer(latex)]
    text = OWN_NAME.sub("\0", latex)
    for decoration, plain in _DECORATIONS.items():
        text = re.sub(decoration, plain, text)
    try:
        source = Source(text)
        source.rewrite(commands(source))
    except LfpError:
        return " ".join(latex.split())
    pieces = " ".join(source.typed(0, len(source.text)).split()).split("\0")
    return "".join(piece + name for piece, name in zip(pieces, [*names, ""]))


class _Html(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[tuple[int, str]] = []
        self._cells, self._line, self._spare = [""], 1, 0

    def handle_starttag(self, tag: str, attributes: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th"):
            span = dict(attributes).get("colspan") or "1"
            self._cells += [*[""] * self._spare, ""]
            self._spare = min(int(span), _MOST_SPAN) - 1 if re.fullmatch("[0-9]{1,9}", span) else 0
        else:
            self.handle_endtag(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag in ("tr", "table") or (tag in ("p", "div", "caption") and len(self._cells) == 1):
            cells = [" ".join(cell.split()) for cell in (self._cells[1:] or self._cells) + [""] * self._spare]
            if any(cells) or tag == "table":
                self.lines.append((self._line, "\t".join(cells)))
            self._cells, self._line, self._spare = [""], self.getpos()[0], 0

    def handle_data(self, data: str) -> None:
        self._cells[-1] += data
