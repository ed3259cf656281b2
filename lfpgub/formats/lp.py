"""Reading the CPLEX LP format."""

import re

from lfpgub.errors import LfpError, ParseError, brief
from lfpgub.formats.linear_model import LinearModel, finite_interval
from lfpgub.formats.lp_layout import doubts, headings, section_named
from lfpgub.formats.runs import Runs
from lfpgub.model.names import numbered_apart
from lfpgub.model.numbers import ONE, ZERO, Q
from lfpgub.model.program import MAXIMIZE, MINIMIZE, NON_NEGATIVE, Constraint, Linear, Terms

# Between a name's own brackets, signs and colons are part of it: x[New-York], start(08:30).
_INDEX = r"[\[({](?>(?:[^\s\[\](){}]++|[\[({][^\s\[\](){}]*+[\])}])*)[\])}]"
_IN_NAME = r"[^\s+\-*^<>=:≤≥−×\[({]*+"
_NAME = rf"[^\s+\-*^<>=:\[\]0-9./≤≥−×]{_IN_NAME}(?>(?:(?:{_INDEX}|[\[({{]){_IN_NAME})*)"
_LABEL_NAME = rf"(?=[^\s:])[^\s:\[({{]*+(?>(?:(?:{_INDEX}|[\[({{])[^\s:\[({{]*+)*)"
_DIGITS = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)"
_RELATION = r"<=|=<|>=|=>|==|[<>=]"
# 2d1 is twice the variable d1, unless a variable follows it.
_COEFFICIENT = rf"{_DIGITS}(?>(?:[eE][+-]?[0-9]++|[dD][+-]?[0-9]++(?=[ \t]++{_NAME}))?)(?>(?:/[0-9]++)?)"
_TERM = re.compile(
    rf"\s*+([+-]?+)\s*+([+-]?+)\s*+(?>(?:({_COEFFICIENT})\s*+(?>(?:\*\s*+(?={_NAME}))?))?)({_NAME}(?![ \t]*:))?"
)
_LIMIT = rf"([+-]?+)\s*+({_DIGITS}(?>(?:[eEdD][+-]?[0-9]++)?)(?>(?:/[0-9]++)?)|(?i:infinity|inf)(?![^\s<>=]))"
_LEFT_LIMIT = re.compile(rf"\s*+{_LIMIT}\s*+({_RELATION})(?!\s*+{_LIMIT}[^\S\n]*+(?:\n|\Z))")
_RIGHT_LIMIT = re.compile(rf"\s*+({_RELATION})\s*+{_LIMIT}")
_PLAIN_END = re.compile(
    r"\s*+([<>]?)= *+(-?[0-9]{1,19}(?>(?:\.[0-9]{1,99})?)) *+\n"
)  # Too small to stand for infinity.
_LABEL = re.compile(rf"\s*+({_LABEL_NAME})[ \t]*+:(?!:)")
_ROW_END = re.compile(r"[^\S\n]*+(?:\n|\Z|(?=[^\s:]++[ \t]*+:))")
_VARIABLE = re.compile(rf"\s*+({_NAME})")
_FREE = re.compile(r"[^\S\n]++free(?!\S)", re.IGNORECASE)
_MORE = re.compile(r"\S")
_GLPK_CONSTANT = re.compile(r"\\\* constant term = (\S+) \*\\")


def parse_lp(text: str, source: str) -> LinearModel:
    reader = _Reader(text)
    try:
        return reader.read()
    except LfpError as error:
        more = _MORE.search(reader.text, reader.at, reader.end)
        at = more.start() if more else reader.at
        start = reader.text.rfind("\n", 0, at) + 1
        raise ParseError(str(error), reader.line(at), at - start + 1, text[start:].partition("\n")[0], source) from None


def parse_lp_expression(text: str) -> Linear | None:
    """The expression in LP syntax, whose names may hold signs such as # and brackets; None if it is not one."""
    reader = _Reader(text)
    try:
        expression = reader.expression()
    except LfpError:
        return None
    return None if reader.has_more() or "\\" in text else expression


class _Reader:
    def __init__(self, text: str) -> None:
        self.typed = text
        self.text = re.sub(r"\\.*", lambda comment: " " * len(comment[0]), text)
        self.model, self.at, self.end = LinearModel(), 0, len(text)
        self.labels: set[str] = set()
        self.binaries: list[str] = []
        self._counted = (0, 1)
        self._runs = Runs(self.text)

    def line(self, at: int) -> int:
        """Counted on from the last place asked about, so that reading stays linear."""
        start, number = self._counted if at >= self._counted[0] else (0, 1)
        self._counted = (at, number + self.text.count("\n", start, at))
        return self._counted[1]

    def has_more(self) -> bool:
        return _MORE.search(self.text, self.at, self.end) is not None

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := pattern.match(self.text, self.at, self.end):
            self.at = match.end()
        return match

    def read(self) -> LinearModel:
        found = headings(self.text)
        self.end = found[0].start() if found else len(self.text)
        if self.has_more() or not found or found[0].lastgroup != "objective":
            raise LfpError("a CPLEX LP file starts with Minimize or Maximize")
        for heading, following in zip(found, [*found[1:], None]):
            self.at, self.end = heading.end(), following.start() if following else len(self.text)
            if not following and heading.lastgroup != "end":
                self.at = len(self.text.rstrip())
                raise LfpError(f"the file stops in {heading[0].strip()} without End; is it truncated?")
            if following and heading.lastgroup == "end":
                self.end = following.end()
            self._section(heading, is_first=heading is found[0])
        for name in self.binaries:
            lower, upper = self.model.bounds.get(name, NON_NEGATIVE)
            self.model.bounds[name] = (max(lower or ZERO, ZERO), ONE if upper is None else min(upper, ONE))
        if "row names" in self.model.doubts:
            self._number_repeated_rows()
        for kind, at, doubt in doubts(self.text, found, self.model.variables):
            self.model.doubt(kind, self.line(at), doubt)
        return self.model

    def _number_repeated_rows(self) -> None:
        names = iter(numbered_apart([row.name for row in self.model.rows if row.name]))
        self.model.rows = [row._replace(name=next(names)) if row.name else row for row in self.model.rows]

    def _section(self, heading: re.Match[str], is_first: bool) -> None:
        kind, title = heading.lastgroup, heading[0].strip()
        if kind == "objective":
            if not is_first:
                self.at = heading.start()
                raise LfpError("a second objective is not supported")
            self.model.sense = MAXIMIZE if title.lower().startswith("max") else MINIMIZE
            self.model.objective_name = label[1] if (label := self.take(_LABEL)) else ""
            self.model.objective = self.expression()
            if self.has_more():
                raise self._unexpected("+, - or Subject To")
            self._add_commented_constant(heading.end())
        while self.has_more():
            if kind == "rows":
                self._row()
            elif kind == "bounds":
                self._bound()
            elif kind in ("integers", "binaries"):
                kind = self._integer(kind)
            elif kind == "end":
                raise LfpError("nothing may follow End")
            else:
                self.at = heading.start()
                raise LfpError(f"the section {title} is not supported; only linear rows and bounds are")

    def _add_commented_constant(self, start: int) -> None:
        """GLPK writes the objective's constant only in a comment."""
        if (comment := _GLPK_CONSTANT.search(self.typed, start, self.end)) and not self.model.objective.constant:
            self.at = comment.start()
            self.model.objective = self.model.objective._replace(constant=self.model.number(comment[1]))
            cause = f"the objective's constant {comment[1]} is taken from GLPK's comment; solvers would leave it out"
            self.model.doubt("constant", self.line(self.at), cause)

    def _integer(self, kind: str) -> str:
        """One name in a list of integers, or the heading of the next list. Returns the kind of list from here on."""
        word = _VARIABLE.match(self.text, self.at, self.end)
        if word and word[1] not in self.model.variables and (section := section_named(word[1])):
            if section not in ("integers", "binaries"):
                raise LfpError(f"{word[1]} is no variable of the model; a section's heading starts a line")
            self.at = word.end()
            return section
        name = self._variable()
        self.model.integers.setdefault(name, self.line(self.at))
        self.binaries += [name] if kind == "binaries" else []
        return kind

    def _unexpected(self, expected: str) -> LfpError:
        rest = self.text[self.at : min(self.end, self.at + 200)].lstrip(" \t\n+-")
        if rest.startswith(("[", "^", "*")):
            return LfpError("quadratic terms are not supported")
        if "->" in self.text[max(0, self.at - 1) : self.at + 6]:
            return LfpError("indicator constraints are not supported")
        if re.match(r"[sS][12] *::", rest):
            return LfpError("special ordered sets (SOS) are not supported")
        return LfpError(f"expected {expected}" + (f", but found {brief(rest.split()[0])!r}" if rest.split() else ""))

    def expression(self) -> Linear:
        terms: Terms = {}
        constant, is_first, names = ZERO, True, self.model.variables
        if run := self._runs.at(self.at, self.end, names, is_first):
            terms, self.at, is_first = run.terms, run.end, False
            if self.text.startswith((" <", " >", " ="), self.at):
                return Linear(terms)
        while term := _TERM.match(self.text, self.at, self.end):
            sign, second_sign, number, name = term.groups()
            if not (number or name) or not (sign or is_first):
                break
            value = self.model.number(f"{'-' if (sign == '-') != (second_sign == '-') else ''}{number or 1}")
            if not name:
                constant += value
            elif name.lower() in ("inf", "infinity", "nan") or (number and name[0] == ","):
                raise LfpError(f"{brief(term[0].strip())} is not a finite number written with a decimal point")
            else:
                terms[names.setdefault(name, name)] = terms[name] + value if name in terms else value
            self.at, is_first = term.end(), False
        return Linear(terms, constant)

    def _variable(self) -> str:
        if not (match := self.take(_VARIABLE)):
            raise self._unexpected("a variable")
        return self.model.variables.setdefault(match[1], match[1])

    def _left_limit(self) -> dict[str, Q]:
        match = self.take(_LEFT_LIMIT)
        return self._limit(match[3].translate({60: 62, 62: 60}), match[1] + match[2]) if match else {}

    def _limit(self, relation: str, number: str) -> dict[str, Q]:
        """By side: "<" for an upper limit, ">" for a lower one."""
        return dict.fromkeys(relation.strip("=") or "<>", self.model.limit(number, self.line(self.at)))

    def _limits(self, left: dict[str, Q]) -> dict[str, Q]:
        match = self.take(_RIGHT_LIMIT)
        right = self._limit(match[1], match[2] + match[3]) if match else {}
        if not (left or right):
            raise self._unexpected("<=, >= or =, and then a number")
        if left.keys() & right.keys():
            raise LfpError("a range must read number <= expression <= number")
        if not self.take(_ROW_END):
            raise self._unexpected("the end of the line after this limit")
        return left | right

    def _row(self) -> None:
        name = label[1] if (label := self.take(_LABEL)) else ""
        if name in self.labels:
            cause = f"several rows are named {brief(name)}; all hold, and the later ones are numbered from _2"
            self.model.doubt("row names", self.line(self.at), cause)
        if name:
            self.labels.add(name)
        left, expression = self._left_limit(), self.expression()
        if not (left or expression.constant) and (plain := self.take(_PLAIN_END)):
            side, limit = plain[1], self.model.number(plain[2])
            lower, upper = None if side == "<" else limit, None if side == ">" else limit
            self.model.rows.append(Constraint(name, expression.terms, lower, upper))
            return
        limits = self._limits(left)
        lower, upper = (
            end if end is None else end - expression.constant
            for end in finite_interval(limits.get(">"), limits.get("<"))
        )
        self.model.add_row(Constraint(name, expression.terms, lower, upper))

    def _bound(self) -> None:
        left, name = self._left_limit(), self._variable()
        line, model = self.line(self.at), self.model
        limits = {">": None, "<": None} if not left and self.take(_FREE) else self._limits(left)
        lower, upper = model.bounds.get(name, NON_NEGATIVE)
        model.bounds[name] = _, upper = finite_interval(limits.get(">", lower), limits.get("<", upper))
        if ">" in limits:
            model.signed.add(name)
            model.doubts.pop(f"negative {name}", None)
        elif name not in model.signed and upper is not None and upper < 0:
            model.doubt(f"negative {name}", line, f"{name} has a negative upper bound, and its lower one is still 0")
