"""The marks of a list, and of Markdown."""

import re
from collections.abc import Iterator

from lfpgub.formats.text.expressions import NAME
from lfpgub.formats.text.pasted.lines import Line, line_at, lines
from lfpgub.formats.text.source import Edit, Source

_FENCE = re.compile(r"^ *```\w* *$", re.MULTILINE)
_BOLD = re.compile(r"(?<![\w)*])(\*\*)[^\W\d_][\w .:]*(\*\*)")
_BULLET = re.compile(r"^ *+([*◦▪▫■□●○‣⁃➢➤►\uf0b7\uf0a7]) *+", re.MULTILINE)
_DASH = re.compile(r"^ *+- ", re.MULTILINE)
_HAS_VARIABLE = re.compile(r'[^\W\d]|"')
_ONLY_AFTER_A_BULLET = re.compile(rf"-|{NAME} *(?:[,:∈]| (?:free|is|and)\b)")
_SIGN = re.compile(rf"{NAME}(?:[ ,.…]+{NAME})* *(?:>=|≥) *0[ ,.;]*$")
_MAY_BE_NEGATIVE = re.compile(r"\b(?:free|urs|unrestricted|bounds?|inf)|∞|∈", re.IGNORECASE)


def markdown(source: Source) -> Iterator[Edit]:
    """Code fences, and the stars round a bold word."""
    if "```" in source.text:
        yield from (Edit(*fence.span()) for fence in _FENCE.finditer(source.text))
    if "**" in source.text:
        yield from (Edit(*bold.span(stars), ()) for bold in _BOLD.finditer(source.text) for stars in (1, 2))


def bullets(source: Source) -> Iterator[Edit]:
    """• and · also multiply, so they are bullets only between one whole line and another."""
    text = source.text
    if not _BULLET.search(text):
        return
    before: Line | None = None
    for line in lines(text):
        if bullet := _BULLET.match(text, text.rfind("\n", 0, line.start) + 1):
            rest = line_at(text, min(bullet.end(), line.end), line.end)
            if bullet[1] != "*" or rest.heading or (rest.is_row and _is_whole(before)):
                yield Edit(*bullet.span(1))
                line = rest
        before = line


def _is_whole(line: Line | None) -> bool:
    if line is None or line.heading in ("objective", "rows") or line.body == line.end:
        return line is None or line.is_closed
    return line.is_closed and line.is_row and bool(_HAS_VARIABLE.search(line.text, line.body, line.end))


def dashes(source: Source) -> Iterator[Edit]:
    """A dash before every row is a bullet if one of them cannot be a minus sign. Otherwise it stays one, in doubt."""
    text = source.text
    if not _DASH.search(text):
        return
    dashed: list[tuple[int, Line]] = []
    is_introduced = False
    for line in lines(text):
        if text.startswith("- ", line.start):
            rest = line_at(text, line.end - len(text[line.start + 1 : line.end].lstrip()), line.end)
            if rest.heading in ("objective", "rows") and " " in text[rest.start : rest.end] and not _is_row(rest):
                yield Edit(line.start, line.start + 1)
            elif rest.is_row:
                dashed.append((line.start, rest))
        elif line.heading == "objective" or _SIGN.match(text, line.body, line.end) or line.body == line.end:
            is_introduced |= text[line.end - 1] == ":" and line.heading == "rows"
        elif dashed or line.is_row or line.heading:
            return
    if any(_cannot_follow_minus(text, rest) for _, rest in dashed):
        yield from (Edit(at, at + 1) for at, _ in dashed)
    elif len(dashed) > (0 if is_introduced else 1):
        source.doubt(dashed[0][0], "the dash before each row is read as a minus sign; remove them if they mark a list")


def _is_row(line: Line) -> bool:
    """As in ``- max + y <= 3``, where the word is a variable."""
    return line.text[line.body : line.body + 1] in tuple("+-<>=≤≥")


def _cannot_follow_minus(text: str, line: Line) -> bool:
    """No one writes -x >= 0 of a non-negative x."""
    is_sign = _SIGN.match(text, line.start, line.end) and not _MAY_BE_NEGATIVE.search(text)
    return bool(is_sign or _ONLY_AFTER_A_BULLET.match(text, line.start, line.end))
