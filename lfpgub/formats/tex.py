"""Any text as LaTeX that needs no package, and back."""

import re
import unicodedata

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon"
    " varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"))
GREEK = _GREEK | {"varepsilon": "ε", "vartheta": "θ", "varrho": "ρ", "phi": "φ"}
_SYMBOLS = {
    "c̄": r"$\bar c$",
    "d̄": r"$\bar d$",
    "⁻¹": r"$^{-1}$",
    "≈": r"$\approx$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "×": r"$\times$",
    "−": "$-$",
    "∞": r"$\infty$",
    "→": r"$\to$",
    "↑": r"$\uparrow$",
    "✗": r"$\otimes$",
    "↳": r"$\hookrightarrow$",
    "²": r"$^2$",
    "★": r"$\star$",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\`{}",
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{character: f"{{{character}}}" for character in "[]*"},  # These would be read as part of a \\ before them.
    **{letter: f"$\\{name}$" for name, letter in _GREEK.items()},
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc"))
_TOKEN = re.compile("|".join(map(re.escape, _SYMBOLS)) + "|[^ -~]")
_MEANT = {spelling: symbol for symbol, spelling in _SYMBOLS.items()}
_MARKS = {command: mark for mark, command in _ACCENTS.items()}
_SPELLING = re.compile(
    "|".join(map(re.escape, sorted(_MEANT, key=len, reverse=True)))
    + rf"|\\([{re.escape(''.join(_MARKS))}])\{{([A-Za-z])\}}|\(U\+((?!D[89A-F]..\))(?:10|[0-9A-F])?[0-9A-F]{{4}})\)"
)


def escape(text: str) -> str:
    """Any text as itself. A character that plain LaTeX has no glyph for becomes its code point."""
    return _TOKEN.sub(lambda token: _SYMBOLS.get(token[0]) or _accented(token[0]), text)


def _accented(character: str) -> str:
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"(U+{ord(character):04X})"


def unescape(latex: str) -> str:
    def meant(spelling: re.Match[str]) -> str:
        accent, base, code = spelling.groups()
        if accent:
            return unicodedata.normalize("NFC", base + _MARKS[accent])
        return chr(int(code, 16)) if code else _MEANT[spelling[0]]

    return _SPELLING.sub(meant, latex)
