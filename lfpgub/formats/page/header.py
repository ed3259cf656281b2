"""The line that names a tableau's columns."""

import csv
import re
from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

from lfpgub.formats.page.entries import MARKS, plain, read_entry

VARIABLE, VALUE, RATIO, COST, UNIT, LABEL, COUNT, OTHER = (
    "variable",
    "value",
    "ratio",
    "cost",
    "unit",
    "label",
    "count",
    "other",
)
OBJECTIVE_LETTER = re.compile(r"-?[zpfcm]|-[wr]|z[12']|obj")
RATIO_WORD = re.compile(r"(?:min(?:imum)?\.?|exchange|replacement)?(?:ratios?|θi?|theta|quotients?)(?:test)?.*|.+/.+")
_ROLES = {
    VALUE: r"b\u0304?i?'?|b-?1b|r\.?h\.?s\.?|(?:solution|current|basic)?values?|sol(?:ution|n)?\.?|xb|[pa]0|β"
    r"|constants?|right(?:-?hand)?(?:side)?|side|quantity|qty|rs|=",
    RATIO: RATIO_WORD.pattern,
    COST: r"[cdp]bi?|[cd]i",
    LABEL: r"(?:basic|basis|base)?(?:var(?:iable)?s?\.?)?|b\.?v\.?|yb|in|of|test|min\.?|hand|mix|current|set|",
    COUNT: r"rows?|eq(?:uation)?\.?|iter(?:ation)?s?\.?|no\.?|i|#",
}
_SLACK = re.compile(
    r"[^\W\d_]{1,3}_?[0-9]{1,4}|(?:slack|surplus|art(?:ificial)?)_?[0-9]*|[sa]_\w+|[^\W\d_]", re.IGNORECASE
)
_PART = re.compile(r"(.+?)(?:\^?_?[+-]|'{1,2}|″)")
_BARS = re.compile("[|│┃║]")


@lru_cache(maxsize=4096)
def key(name: str) -> str:
    """The same for x1, X_1, x₁ and x_{1}."""
    return re.sub(r"[\s_{}$*`^()]", "", MARKS.sub("", plain(name))).casefold()


def is_slack_like(name: str) -> bool:
    return bool(_SLACK.fullmatch(name))


class Names:
    """The problem's own columns. ``width`` counts those that are not artificial."""

    def __init__(self, columns: Collection[str], width: int) -> None:
        self.columns, self.width = set(columns), width
        self._keys = set(map(key, columns))
        odd = [name for name in columns if not re.fullmatch(r"[\w']+", name) and not read_entry(name) and name.strip()]
        odd += [name for name in columns if plain(name) != name]
        self._stand_ins = {name: f"oddname{count}x" for count, name in enumerate(sorted(odd, key=len, reverse=True))}
        self._meant = {stand_in: name for name, stand_in in self._stand_ins.items()}
        self._odd = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, self._stand_ins))})(?!\w)") if odd else None

    def hidden(self, line: str) -> str:
        """With a word in place of each name that holds a space or a sign."""
        return self._odd.sub(lambda name: self._stand_ins[name[0]], line) if self._odd else line

    def meant(self, word: str) -> str:
        bare = MARKS.sub("", word).strip("*` ")
        return word if word in self.columns else self._meant.get(bare, bare)

    def is_own(self, name: str) -> bool:
        part = _PART.fullmatch(name)
        return key(name) in self._keys or (part is not None and f"{key(part[1])}pos" in self._keys)


class Header(NamedTuple):
    """``separator`` parts the cells, and is empty where only spaces do."""

    roles: list[str]
    texts: list[str]
    separator: str

    @property
    def columns(self) -> list[str]:
        return [text for role, text in zip(self.roles, self.texts) if role == VARIABLE]


def cells_of(line: str, separator: str) -> list[str]:
    if separator == "|":
        inner = _BARS.sub("|", line).strip()
        cells = (inner[1:].removesuffix("|") if inner.startswith("|") else inner).split("|")
    elif separator in (",", ";", "\t"):
        cells = next(csv.reader([line[: csv.field_size_limit()]], delimiter=separator, skipinitialspace=True), [])
    else:
        cells = MARKS.sub(" ", _BARS.sub(" ", line)).split()
    return [cell.strip() for cell in cells]


def read_header(line: str, names: Names) -> Header | None:
    """None if the line is no header."""
    words = [names.meant(word) for word in cells_of(line, "")]
    spaced = _header(words, "", names)
    for separator in ("\t", "|", ",", ";"):
        if separator in _BARS.sub("|", line):
            parted = _header([names.meant(cell) for cell in cells_of(line, separator)], separator, names)
            if parted and len(parted.columns) >= len(spaced.columns if spaced else ()):
                return parted
    return spaced


def _header(texts: list[str], separator: str, names: Names) -> Header | None:
    if any(text not in names.columns and read_entry(text) for text in texts):
        return None
    roles = [_role(text, names) for text in texts]
    for at in _named_like_a_role(texts, roles):
        roles[at] = _usual_role(texts[at])
    for at, text in enumerate(texts):  # A w or an r is the objective of phase 1 if there are slacks enough without it.
        if key(text) in ("w", "r") and text not in names.columns and roles.count(VARIABLE) > names.width:
            roles[at] = UNIT
    places = [at for at, role in enumerate(roles) if role == VARIABLE]
    if not places or (len(places) == 1 and VALUE not in roles) or roles.count(OTHER) > len(places):
        return None
    is_prose = OTHER in roles[places[0] : places[-1]] or (not separator and roles[places[-1] :].count(OTHER) > 1)
    if is_prose or not (VALUE in roles or any(names.is_own(texts[at]) for at in places)):
        return None
    values = [at for at, role in enumerate(roles) if role == VALUE]
    for at in values if len(values) > 1 else ():  # Some books head the basis with x_B, or with B.
        if key(texts[at]) == "xb" or texts[at] == "B":
            roles[at] = LABEL if roles.count(VALUE) > 1 else VALUE
    return Header(roles, texts, separator) if separator else _merged(roles, texts)


def _role(text: str, names: Names) -> str:
    if text in names.columns:
        return VARIABLE
    usual = _usual_role(text)
    if usual == OTHER or (names.is_own(text) and len(key(text)) > 1 and usual != VALUE):
        return VARIABLE if names.is_own(text) or is_slack_like(text) else OTHER
    return VARIABLE if names.is_own(text) and text.swapcase() in names.columns and usual != UNIT else usual


def _usual_role(text: str) -> str:
    if text == "B":
        return VALUE
    if OBJECTIVE_LETTER.fullmatch(key(text)):
        return UNIT
    return next((role for role, words in _ROLES.items() if re.fullmatch(words, key(text))), OTHER)


def _named_like_a_role(texts: list[str], roles: list[str]) -> list[int]:
    """With a variable b or z, the header may hold that letter twice. The one at an end is not the variable."""
    places = [at for at, role in enumerate(roles) if role == VARIABLE]
    twins: dict[str, list[int]] = {}
    for at in places:
        twins.setdefault(key(texts[at]), []).append(at)
    pairs = [pair for pair in twins.values() if len(pair) == 2 and _usual_role(texts[pair[0]]) != OTHER]
    return [last if last == places[-1] or first != places[0] else first for first, last in pairs]


def _merged(roles: list[str], texts: list[str]) -> Header:
    """Words such as "Right side" head one column. Those before the variables that mean nothing head the labels."""
    header = Header([], [], "")
    for role, text in zip(roles, texts):
        role = LABEL if role == OTHER and VARIABLE not in header.roles else role
        last = next((each for each in reversed(header.roles) if each != LABEL), None)
        if role in (VALUE, RATIO) and role == last and VARIABLE in header.roles[: header.roles.index(role)]:
            header.texts[header.roles.index(role)] += f" {text}"
        elif header.roles and role == header.roles[-1] and role in (VALUE, RATIO, LABEL):
            header.texts[-1] += f" {text}"
        else:
            header.roles.append(role)
            header.texts.append(text)
    return header
