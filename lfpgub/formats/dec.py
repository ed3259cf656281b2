"""``.dec`` files, which name the rows of each block, as GCG and SCIP write them."""

from lfpgub.errors import LfpError, ParseError, brief
from lfpgub.model.names import unknown_name
from lfpgub.model.program import Program

_WRITTEN = ("PRESOLVED", "NBLOCKS", "BLOCK", "MASTERCONSS")
_OF_BLOCK_ROWS = ("BLOCK", "BLOCKCONS", "BLOCKCONSS")
_OF_VARIABLES = tuple(f"{kind}VAR{plural}" for kind in ("BLOCK", "MASTER", "STATIC", "LINKING") for plural in ("", "S"))
_KEYWORDS = {*_WRITTEN, *_OF_BLOCK_ROWS, *_OF_VARIABLES, "MASTERCONS", "CONSDEFAULTMASTER", "INCOMPLETE"}


def parse_dec(text: str, source: str, program: Program) -> dict[str, list[str]]:
    """Each block's label and rows. A row that is not listed links the blocks."""
    reader = _Reader(program)
    for number, line in enumerate(text.split("\n"), 1):
        content = line.strip() if line.strip() in program.row_index else line.partition("\\")[0].strip()
        try:
            for word in [content] if content in program.row_index else content.split():
                reader.word(word, number)
        except LfpError as error:
            raise ParseError(str(error), number, None, line, source) from None
    if reader.awaited:
        raise ParseError(f"{reader.awaited} lacks its number; is the file truncated?", reader.line, source=source)
    if reader.declared is None:
        raise ParseError("NBLOCKS is missing", 1, source=source)
    if reader.declared != len(reader.blocks):
        cause = f"NBLOCKS is {reader.declared}, but {len(reader.blocks)} blocks are listed; is the file truncated?"
        raise ParseError(cause, reader.line, source=source)
    return reader.blocks


class _Reader:
    def __init__(self, program: Program) -> None:
        self.known, self.variables = program.row_index, frozenset(program.variables)
        self.in_variables = False
        self.blocks: dict[str, list[str]] = {}
        self.current: list[str] | None = None
        self.listed_at: dict[str, int] = {}
        self.declared: int | None = None
        self.awaited, self.line = "", 1

    def word(self, word: str, line: int) -> None:
        keyword, self.line = word.upper(), line
        is_row = self.current is not None and word in self.known and word not in self.listed_at
        if self.awaited:
            self._number(word)
        elif self.in_variables and (word in self.variables or keyword not in _KEYWORDS):
            if word not in self.variables:  # Otherwise it says nothing new: the rows settle each variable's block.
                raise unknown_name(word, "variable", sorted(self.variables))
        elif (is_row and word not in _WRITTEN) or keyword not in _KEYWORDS:
            self._row(word)
        else:
            self.in_variables = keyword in _OF_VARIABLES
            self.current = [] if keyword.startswith("MASTERCONS") else None
            self.awaited = "" if keyword.startswith(("MASTER", "STATIC", "LINKING")) else keyword

    def _number(self, word: str) -> None:
        keyword, self.awaited = self.awaited, ""
        if not (word.isascii() and word.isdigit() and len(word) < 10):
            raise LfpError(f"{keyword} must be followed by a whole number, not {brief(word)!r}")
        if keyword == "NBLOCKS":
            self.declared = int(word)
        elif keyword == "PRESOLVED" and int(word):
            raise LfpError("this decomposes the presolved model, whose rows are not those of the file")
        elif keyword.startswith("BLOCK"):
            rows = self.blocks.setdefault(str(int(word)), [])
            self.current = rows if keyword in _OF_BLOCK_ROWS else None

    def _row(self, name: str) -> None:
        if self.current is None:
            raise LfpError(f"expected NBLOCKS, BLOCK or MASTERCONSS, but found {brief(name)!r}")
        if name not in self.known:
            raise unknown_name(name, "row", self.known)
        if name in self.listed_at:
            raise LfpError(f"row {brief(name)} is already listed on line {self.listed_at[name]}")
        self.listed_at[name] = self.line
        self.current.append(name)


def dec_text(program: Program) -> str:
    """Blocks are numbered from 1."""
    for name in program.row_index:
        if name in _WRITTEN or name != name.strip() or not name.isprintable():
            raise LfpError(f"a .dec file cannot name the row {name!r}; rename it")
    groups = program.rows_by_block()
    linking = groups.pop(None)
    lines = ["PRESOLVED", "0", "NBLOCKS", str(len(groups))]
    for number, names in enumerate(groups.values(), 1):
        lines += [f"BLOCK {number}", *names]
    return "\n".join([*lines, "MASTERCONSS", *linking]) + "\n"
