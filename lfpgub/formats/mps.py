"""Reading MPS, fixed or free. docs/files.md lists the choices made where solvers disagree."""

from collections.abc import Iterator

from lfpgub.errors import LfpError, ParseError, brief
from lfpgub.formats import mps_cards
from lfpgub.formats.linear_model import INFINITE, LinearModel, finite_interval
from lfpgub.model.numbers import ONE, ZERO, Q
from lfpgub.model.program import MAXIMIZE, MINIMIZE, NON_NEGATIVE, Constraint, Linear, Terms

_SENSES = {
    "MAX": MAXIMIZE,
    "MAXIMIZE": MAXIMIZE,
    "MAXIMISE": MAXIMIZE,
    "MIN": MINIMIZE,
    "MINIMIZE": MINIMIZE,
    "MINIMISE": MINIMIZE,
}
_BOUND_TYPES = ("UP", "LO", "FX", "LI", "UI", *mps_cards.VALUELESS_BOUNDS)


def parse_mps(text: str, source: str) -> LinearModel:
    """A file is fixed MPS if every line keeps to its columns. If neither layout fits, the later error stands."""
    try:
        return _Reader(source, is_fixed=True).read(text)
    except ParseError as error:
        fixed_error = error.with_traceback(None)
    try:
        return _Reader(source, is_fixed=False).read(text)
    except ParseError as free_error:
        raise (fixed_error if fixed_error.line > free_error.line else free_error) from None


class _Reader:
    def __init__(self, source: str, is_fixed: bool) -> None:
        self.source, self.is_fixed, self.model = source, is_fixed, LinearModel()
        self.section, self.line, self.column, self.in_integers = "", 0, "", False
        self.types: dict[str, str] = {}
        self.terms: dict[str, Terms] = {}
        self.vectors: dict[str, dict[str, Q]] = {"RHS": {}, "RANGES": {}}
        self.first_set: dict[str, str] = {}
        self.current_set = ""
        self.glpk_line = 0  # Of the comment that shows that GLPK wrote the file.

    def read(self, text: str) -> LinearModel:
        line = ""
        try:
            for self.line, line in mps_cards.lines(text):
                (self._note if self.section == "ENDATA" else self._card)(line)
            if self.section != "ENDATA":
                raise LfpError(f"the file stops in {self.section or 'its preamble'} without ENDATA; is it truncated?")
            line = ""
            return self._finished()
        except LfpError as error:
            raise ParseError(str(error), max(self.line, 1), None, line, self.source) from None

    def _card(self, line: str) -> None:
        if not line or line[0] == "*":
            if not self.section:
                self._preamble(line.upper().replace(" ", ""))
        elif words := mps_cards.heading(line, self.section):
            self._heading(*words)
        elif self.section in ("OBJSENSE", "OBJNAME"):
            self._setting(line.strip())
        elif self.section in ("", "NAME"):
            raise LfpError("expected ROWS before this line")
        else:
            if self.is_fixed:
                fields = mps_cards.fixed_fields(line, self.section)
            else:
                fields = mps_cards.free_fields(line, self.section, self.terms, self.model.variables)
            _DATA_LINES[self.section](self, fields)

    def _preamble(self, comment: str) -> None:
        """Some programs say in a comment what the format cannot, or show by one which convention they keep."""
        if comment == "*SENSE:MAXIMIZE":
            self.model.sense = MAXIMIZE
            self.model.doubt("sense", self.line, "maximising, as PuLP's comment says; most solvers would minimise")
        elif comment == "*<METAORIGSENSE='MAX'>":
            cause = "lp_solve has negated this maximum's objective, which is minimised; -wfmps keeps the maximum"
            self.model.doubt("sense", self.line, cause)
        elif comment in ("*FORMAT:FREEMPS", "*FORMAT:FIXEDMPS"):
            self.glpk_line = self.line

    def _note(self, line: str) -> None:
        """Notes may follow ENDATA, but no more of the model."""
        keyword = line.split(None, 1)[0] if line.strip() else ""
        if keyword in mps_cards.UNSUPPORTED:
            self._heading(keyword)
        if line.strip().upper() in ("OBJSENSE", *_DATA_LINES) or keyword in ("OBJSENSE", "OBJNAME"):
            raise LfpError(f"the section {keyword} must come before ENDATA")

    def _heading(self, keyword: str, argument: str = "") -> None:
        if keyword in mps_cards.UNSUPPORTED:
            raise LfpError(f"the section {keyword} holds {mps_cards.UNSUPPORTED[keyword]}, which are not supported")
        if keyword not in mps_cards.SUPPORTED:
            raise LfpError(f"{brief(keyword)} is not a section that can be read; is the file truncated or damaged?")
        self.section, self.current_set = "OBJSENSE" if keyword == "OBJSENS" else keyword, ""
        if argument and keyword != "NAME":
            self._setting(argument)

    def _setting(self, word: str) -> None:
        if self.section == "OBJNAME":
            self.model.objective_name = word
        elif word.upper() in _SENSES:
            self.model.sense = _SENSES[word.upper()]
            self.model.doubts.pop("sense", None)
        else:
            raise LfpError(f"OBJSENSE must be MAX or MIN, not {brief(word)}")

    def row(self, fields: list[str]) -> None:
        if len(fields) != 2 or fields[0].upper() not in ("N", "L", "G", "E") or not fields[1]:
            raise LfpError("expected a row type, N, L, G or E, and one name")
        if fields[1] in self.types:
            raise LfpError(f"two rows are named {brief(fields[1])}")
        self.types[fields[1]], self.terms[fields[1]] = fields[0].upper(), {}

    def _pairs(self, fields: list[str]) -> Iterator[tuple[str, str]]:
        if len(fields) < 4 or len(fields) % 2:
            raise LfpError("expected a name, and then pairs of a row and a number")
        for row, number in zip(fields[2::2], fields[3::2]):
            if row not in self.terms:
                raise LfpError(f"row {brief(row)!r} is not declared in ROWS, or a field is missing")
            yield row, number

    def coefficients(self, fields: list[str]) -> None:
        if "'MARKER'" in fields:
            if fields[-1] not in ("'INTORG'", "'INTEND'"):
                raise LfpError(f"the marker {brief(fields[-1])} is not supported; only 'INTORG' and 'INTEND' are")
            self.in_integers, self.column = fields[-1] == "'INTORG'", ""
            return
        if fields[1]:
            self.column = self.model.variables.setdefault(fields[1], fields[1])
        elif not self.column:
            raise LfpError("expected a column, and then pairs of a row and a number")
        if self.in_integers:
            self.model.integers.setdefault(self.column, self.line)
        for row, number in self._pairs(fields):
            if self.column in self.terms[row]:
                raise LfpError(f"column {brief(self.column)} has a second entry in row {brief(row)}")
            self.terms[row][self.column] = self.model.number(number)

    def _in_first_set(self, name: str) -> bool:
        """A file may hold several right-hand sides, ranges or bounds. The first of each is the model's."""
        self.current_set = name or self.current_set
        first = self.first_set[self.section] = self.first_set.get(self.section) or self.current_set
        if self.current_set not in (first, ""):
            self.model.doubt(self.section, self.line, f"the {self.section} set {first} is used, and {name} is not")
        return self.current_set in (first, "")

    def vector(self, fields: list[str]) -> None:
        entries = self.vectors[self.section]
        pairs = [(row, self.model.limit(number, self.line)) for row, number in self._pairs(fields)]
        for row, value in pairs if self._in_first_set(fields[1]) else ():
            if row in entries:
                raise LfpError(f"row {brief(row)} has a second entry in {self.section}")
            if self.section == "RANGES" and self.types[row] == "N":
                self.model.doubt("range", self.line, f"a range on the N row {row} has no meaning, and is ignored")
            entries[row] = value

    def bound(self, fields: list[str]) -> None:
        kind, model = fields[0].upper(), self.model
        if kind not in _BOUND_TYPES:
            what = "semi-continuous columns" if kind in ("SC", "SI") else f"bounds of type {brief(kind)!r}"
            raise LfpError(f"{what} are not supported; the types are {', '.join(_BOUND_TYPES)}")
        if len(fields) != 4 and not (len(fields) == 3 and kind in mps_cards.VALUELESS_BOUNDS):
            raise LfpError("expected a bound's type, the name of its set, a column and a number")
        name, value = fields[2], model.limit(fields[3], self.line) if len(fields) == 4 else ZERO
        if name not in model.variables:
            model.variables[name] = name
            cause = f"{brief(name)} has a bound but is not in COLUMNS, so it changes nothing; is it misspelt?"
            model.doubt("unused", self.line, cause)
        if not self._in_first_set(fields[1]):
            return
        lower, upper = model.bounds.get(name, NON_NEGATIVE)
        if kind in ("UP", "UI") and value < 0 and name not in model.signed:
            lower = None
            message = f"{name} has a negative upper bound and no lower one, which is taken as -inf; some solvers keep 0"
            model.doubt(f"negative {name}", self.line, message)
        elif kind not in ("UP", "UI", "PL"):
            model.signed.add(name)
            model.doubts.pop(f"negative {name}", None)
        lower = {"LO": value, "LI": value, "FX": value, "FR": None, "MI": None, "BV": ZERO}.get(kind, lower)
        upper = {"UP": value, "UI": value, "FX": value, "FR": None, "PL": None, "BV": ONE}.get(kind, upper)
        model.bounds[name] = finite_interval(lower, upper)
        if kind in ("LI", "UI", "BV"):
            model.integers.setdefault(name, self.line)

    def _finished(self) -> LinearModel:
        model = self.model
        if not self.types:
            raise LfpError("the file has no ROWS")
        for name, kind in self.types.items():
            rhs = self.vectors["RHS"].get(name, ZERO)
            if kind == "N":
                model.free_rows[name] = Linear(self.terms[name], rhs if self.glpk_line else -rhs)
                if self.glpk_line and rhs:
                    cause = f"GLPK wrote this, so {rhs} is the constant of {name}; most solvers would take {-rhs}"
                    model.doubt("constant", self.glpk_line, cause)
            else:
                lower, upper = _row_limits(kind, rhs, self.vectors["RANGES"].get(name))
                model.add_row(Constraint(name, self.terms[name], lower, upper))
        if model.objective_name and model.objective_name not in model.free_rows:
            raise LfpError(f"OBJNAME gives {brief(model.objective_name)}, which is not an N row")
        model.objective_name = model.objective_name or next(iter(model.free_rows), "")
        model.objective = model.free_rows.pop(model.objective_name, model.objective)
        for name, line in model.integers.items():
            if name not in model.bounds:
                model.bounds[name] = (ZERO, ONE)
                model.doubt(
                    "binary", line, f"integer columns with no bound, such as {name}, are taken to lie in [0, 1]"
                )
        return model


def _row_limits(kind: str, rhs: Q, width: Q | None) -> tuple[Q | None, Q | None]:
    """A range extends an inequality away from its right-hand side, and an equation in the direction of its sign."""
    if width is None:
        return None if kind == "L" else rhs, None if kind == "G" else rhs
    reach = None if abs(width) >= INFINITE else abs(width)
    if kind == "G" or (kind == "E" and width > 0):
        return rhs, None if reach is None else rhs + reach
    return None if reach is None else rhs - reach, rhs


_DATA_LINES = {
    "ROWS": _Reader.row,
    "COLUMNS": _Reader.coefficients,
    "RHS": _Reader.vector,
    "RANGES": _Reader.vector,
    "BOUNDS": _Reader.bound,
}
