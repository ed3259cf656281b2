"""Most statements of a large file are a plain row or a plain bound, and need few of the grammar's questions."""

import re
from typing import NamedTuple

from lfpgub.formats.runs import NOT_NAMES, PLAIN_NAME, PLAIN_NUMBER
from lfpgub.formats.text.expressions import Expressions
from lfpgub.model.numbers import ONE, Q
from lfpgub.model.program import Terms

# A statement that starts with one of the grammar's own words is not plain.
_NO_KEYWORD = r"(?!(?i:and|where|with|all|for|int(?:egers?)?|gen(?:erals?)?|bin(?:ary|aries)?)\b)"
_LIMIT = rf"(-?{PLAIN_NUMBER})"
_ROW = re.compile(
    rf"(?>(?:{_NO_KEYWORD}({PLAIN_NAME}): *+)?)"
    rf"((?>(?:[+-] *+)?)(?>(?:{PLAIN_NUMBER} ++)?){_NO_KEYWORD}{PLAIN_NAME}\s*+[+-][^<>=]*+)([<>]?)= *+{_LIMIT}"
)
_BOUND = re.compile(rf"(?>(?:{_LIMIT} *+<= *+)?){_NO_KEYWORD}({PLAIN_NAME}) *+([<>])= *+{_LIMIT}")


class Plain(NamedTuple):
    """The fields of a relation, after its place."""

    label: str
    terms: Terms
    lower: Q | None
    upper: Q | None
    stated: str
    bare: bool


def plain_statement(cursor: Expressions) -> Plain | None:
    """The cursor's whole statement, if it is ``label: 2 x + y <= 3``, ``0 <= x <= 3`` or ``x >= 0``."""
    if row := _ROW.fullmatch(cursor.text, cursor.at, cursor.end):
        run = cursor.run(*row.span(2), is_first=True)
        if run and not cursor.text[run.end : row.end(2)].strip():
            limit, side = cursor.number(row[4], row.start(4)), row[3]
            lower, upper = None if side == "<" else limit, None if side == ">" else limit
            return Plain(row[1] or "", run.terms, lower, upper, side or "<>", False)
    elif (bound := _BOUND.fullmatch(cursor.text, cursor.at, cursor.end)) and bound[2] not in NOT_NAMES:
        terms, limit = {cursor.variable(bound[2], bound.start(2)): ONE}, cursor.number(bound[4], bound.start(4))
        if not bound[1]:
            lower, upper = (limit, None) if bound[3] == ">" else (None, limit)
            return Plain("", terms, lower, upper, bound[3], True)
        if bound[3] == "<":
            return Plain("", terms, cursor.number(bound[1], bound.start(1)), limit, "><", True)
    return None
