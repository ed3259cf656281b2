"""Where the sections of an LP file start, and where its words could have been cut another way."""

import re
from collections import Counter
from collections.abc import Collection, Iterator

from lfpgub.errors import brief

_SECTIONS = {
    "unsupported": r"semi-continuous|semis?|sos[12]?|lazy[ \t]+constraints|user[ \t]+cuts|pwl(?:obj)?"
    r"|general[ \t]+constraints|gencons",
    "objective": r"(?:max|min)(?:imi[sz]e|imum)?",
    "rows": r"subject[ \t]+to|such[ \t]+that|s\.t\.?|st\.?",
    "bounds": r"bounds?",
    "integers": r"gen(?:erals?)?|int(?:egers?)?",
    "binaries": r"bin(?:ary|aries)?",
    "end": r"end",
}
_KEYWORD = re.compile("|".join(f"(?P<{kind}>{words})" for kind, words in _SECTIONS.items()), re.IGNORECASE)
_HEADING = re.compile(
    rf"^[^\S\n]*+(?:{_KEYWORD.pattern})(?![^\s:])(?:[^\S\n]*+:(?=[^\S\n]*+$))?", re.IGNORECASE | re.MULTILINE
)
_BEFORE_A_HEADING = re.compile(rf"\n(?=[^\S\n]*+(?=\w)(?i:{_KEYWORD.pattern}))")
_STARTS_A_BOUND = re.compile(r"[+-] *(?:[0-9.][0-9.e+-]*|inf(?:inity)?) *[<>=]+ *[^\s0-9.+<>=-]")
_HYPHENATED = re.compile(r"(?<!\S)([^\W\d][\w.]*+)-(\w[\w.-]*+)(?!\S)")
_LIKE_ALGEBRA = re.compile(r"[^\W\d_]_?[0-9]*")


def section_named(word: str) -> str | None:
    keyword = _KEYWORD.fullmatch(word)
    return keyword.lastgroup if keyword else None


def _keywords_at_line_starts(text: str) -> Iterator[re.Match[str]]:
    """A pattern that starts with a line's end is found far faster than one that starts with ^."""
    starts = [0, *(found.end() for found in _BEFORE_A_HEADING.finditer(text))]
    return filter(None, (_HEADING.match(text, start) for start in starts))


def headings(text: str) -> list[re.Match[str]]:
    """A keyword can also be a label, as in ``end: x >= 2``, or a variable, as in ``bin <= 4``."""
    found: list[re.Match[str]] = []
    variables: set[str] = set()
    for heading in _keywords_at_line_starts(text):
        kind, word = heading.lastgroup, heading[0].strip()
        rest = text[heading.end() : heading.end() + 80].partition("\n")[0].strip().lower()
        if not rest:
            is_heading = True
        elif kind in ("objective", "rows"):
            is_heading = rest[0] != ":" and all(earlier.lastgroup != kind for earlier in found)
        elif kind == "bounds" and _STARTS_A_BOUND.match(rest):
            is_heading = True
        elif heading[0][0].isspace():
            is_heading = rest[0] not in ":<>=+*-" and rest != "free" and word not in variables
            if is_heading and re.search(rf"(?<![^\s:+-]){re.escape(word)}(?![^\s<>=+-])", text[: heading.start()]):
                is_heading = any(earlier[0].strip() == word for earlier in found)
                variables.update([] if is_heading else [word])
        else:
            is_heading = rest[0] not in ":<>=+*" and rest != "free"
        found += [heading] if is_heading else []
    return found


def doubts(text: str, found: list[re.Match[str]], variables: Collection[str]) -> Iterator[tuple[str, int, str]]:
    """The kind, the place and the words of each."""
    for heading in found:
        is_alone = (
            not heading[0][0].isspace() and not text[heading.end() : heading.end() + 80].partition("\n")[0].strip()
        )
        if (word := heading[0].strip()) in variables and not is_alone:
            yield "heading", heading.end(), f"{word} is read as a heading here; rename the variable if it is meant"
    if any(bracket in text for bracket in "[("):
        for name in variables:
            if name.count("[") > name.count("]") or name.count("(") > name.count(")"):
                cause = f"{brief(name)} is read as a whole name; a name ends at a space, so use _ inside brackets"
                yield "bracket", text.find(name), cause
                break
    if re.search(r"-(?<=\w-)\w", text):
        yield from _hyphenated_names(text)


def _hyphenated_names(text: str) -> Iterator[tuple[str, int, str]]:
    """New-York, in a file that puts spaces round its signs, and where New never stands alone."""
    words = [word for word in _HYPHENATED.finditer(text) if not all(map(_LIKE_ALGEBRA.fullmatch, word.groups()))]
    if words and re.search(r"\S [+-] \S", text):
        apart, uses = set(re.findall(r"[\w.]+", _HYPHENATED.sub(" ", text))), Counter(word[1] for word in words)
        for word in words:
            if word[1] not in apart and uses[word[1]] > 1:
                cause = f"{brief(word[0])} is read as a difference; if it is one name, write _ for its hyphen"
                yield "hyphen", word.start(), cause
