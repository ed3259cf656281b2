"""Cutting an MPS file into section headings and the fields of its data lines, in fixed or in free layout."""

import re
from collections.abc import Container, Iterator

from lfpgub.errors import LfpError

_WITH_ARGUMENT = {"NAME", "OBJSENSE", "OBJSENS", "OBJNAME"}
SUPPORTED = _WITH_ARGUMENT | {"ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"}
UNSUPPORTED = {
    **dict.fromkeys(["QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"], "quadratic terms"),
    **dict.fromkeys(["SOS", "SETS", "REFROW"], "special ordered sets"),
    "CSECTION": "cones",
    "INDICATORS": "indicator constraints",
    "LAZYCONS": "lazy constraints",
    "USERCUTS": "user cuts",
    "GENCONS": "general constraints",
    "PWLOBJ": "piecewise linear objectives",
}
VALUELESS_BOUNDS = ("FR", "MI", "PL", "BV")

# Fields start in columns 2, 5, 15, 25, 40 and 50. Columns 73 to 80 may hold a card's serial number.
_FIXED = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12}) {11}.{0,8}")
_LINE = re.compile(r"[^\n]*\n|[^\n]+")


def lines(text: str) -> Iterator[tuple[int, str]]:
    return ((number, line[0].rstrip()) for number, line in enumerate(_LINE.finditer(text), 1))


def heading(line: str, section: str) -> list[str] | None:
    """The words of a section heading, or None for a data line. A column may well be named RHS."""
    words = line.split(None, 2)
    keyword, indented = words[0].upper(), line[0].isspace()
    if len(words) == 1:
        is_argument = section in ("OBJSENSE", "OBJNAME") and keyword not in SUPPORTED
        is_known = keyword in SUPPORTED or keyword in UNSUPPORTED
        return [keyword] if is_known or not (indented or is_argument) else None
    in_preamble = section == "" or section in _WITH_ARGUMENT
    if (keyword in _WITH_ARGUMENT and (in_preamble or (len(words) == 2 and not indented))) or (
        keyword in UNSUPPORTED and not indented
    ):
        return [keyword, line.strip()[len(keyword) :].strip()]
    return None


def fixed_fields(line: str, section: str) -> list[str]:
    """Code, name, then pairs of a name and a number. Names may hold spaces, and the first may be blank."""
    for comment in (14, 39):
        if line[comment : comment + 1] == "$":
            line = line[:comment]
    card = _FIXED.fullmatch(line.ljust(72))
    if not card or "\t" in line:
        raise LfpError("this line does not keep to the columns of fixed MPS")
    fields = [field.strip() for field in card.groups()]
    while len(fields) > 2 and not fields[-1]:
        fields.pop()
    if fields[0] and section not in ("ROWS", "BOUNDS"):
        raise LfpError(f"columns 2 and 3 must be blank in {section}")
    return fields


def free_fields(line: str, section: str, rows: Container[str], columns: Container[str]) -> list[str]:
    """The same fields, from words. A name that is left out is told by the number of words."""
    words = line.split()
    if "$" in line:
        is_comment = (
            at > 1 and word[0] == "$" and word not in rows and word not in columns for at, word in enumerate(words)
        )
        words = words[: next((at for at, found in enumerate(is_comment) if found), None)]
    if section == "ROWS":
        return words
    if section != "BOUNDS":
        return ["", *words] if len(words) % 2 else ["", "", *words]
    lacks_name = len(words) == 2
    if len(words) == 3 and words[0].upper() in VALUELESS_BOUNDS:
        lacks_name = words[1] in columns and words[2] not in columns
    elif len(words) == 3:
        lacks_name = words[1] in columns or words[2] not in columns
    return [words[0], "", *words[1:]] if lacks_name else words
