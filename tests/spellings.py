"""A random problem, printed in a random choice of the spellings that people bring."""

from fractions import Fraction

ROMAN = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"]


class Page:
    """``meaning`` is the objective, the rows and the bounds as plain data, and ``text()`` is one way to print them."""

    def __init__(self, rng):
        self.rng, self.is_latex = rng, rng.random() < 0.4
        self.names = rng.choice([["x1", "x2", "x3"], ["x", "y"], ["a", "b", "c"], ["e1", "e2"], ["u", "v"]])
        self.sense = rng.choice(["max", "min"])
        self.numerator = self.terms(self.names), self.number() * (rng.random() < 0.5)
        self.denominator = (self.terms(), self.number()) if rng.random() < 0.75 else ({}, 1)
        self.rows = [(self.terms(least=2), rng.choice("<<>="), self.number()) for _ in range(rng.randint(2, 4))]
        self.free = [name for name in self.names if rng.random() < 0.2]
        self.style = {"space": rng.choice(["", " "]), "times": rng.choice(["", "", " ", "*"])}

    def number(self):
        return Fraction(self.rng.choice([-3, -1, 1, 1, 2, 5, 12]), self.rng.choice([1, 1, 1, 2, 3]))

    def terms(self, names=None, least=1):
        names = names or sorted(self.rng.sample(self.names, self.rng.randint(least, len(self.names))))
        return {name: self.number() for name in names}

    @property
    def meaning(self):
        rows = [(terms, None if side == "<" else b, None if side == ">" else b) for terms, side, b in self.rows]
        bounds = {name: (None if name in self.free else 0, None) for name in self.names}
        return self.sense, self.numerator, self.denominator, rows, bounds

    def pick(self, plain, latex):
        return self.rng.choice(latex if self.is_latex else plain)

    def name(self, name):
        if len(name) == 1:
            return name
        letter, digit = name
        return self.pick([name, letter + chr(0x2080 + int(digit))], [f"{letter}_{digit}", f"{letter}_{{{digit}}}"])

    def size(self, value):
        top, bottom = abs(value.numerator), value.denominator
        if bottom == 1:
            return str(top)
        latex = [rf"\frac{{{top}}}{{{bottom}}}", rf"\tfrac{{{top}}}{bottom}", rf"{{{top} \over {bottom}}}"]
        return self.pick([f"{top}/{bottom}", f"({top}/{bottom})", *([str(top / 2)] * (bottom == 2))], latex)

    def linear(self, terms, constant=0):
        space, times = self.style["space"], self.style["times"]
        times = r"\cdot " if self.is_latex and times == "*" else times
        parts = []
        for name, value in terms.items():
            gap = times or " " * (name[0] == "e" and not self.is_latex)
            parts.append((value, ("" if abs(value) == 1 else self.size(value) + gap) + self.name(name)))
        parts += [(constant, self.size(constant))] if constant else []
        minus = self.pick(["-", "−"], ["-"])
        text = "".join(f"{space}{minus if value < 0 else '+'}{space}{size}" for value, size in parts[1:])
        return (minus if parts[0][0] < 0 else "") + parts[0][1] + text

    def relation(self, side):
        plain = {"<": ["<=", "≤", "=<"], ">": [">=", "≥"], "=": ["="]}[side]
        latex = {"<": [r"\le ", r"\leq ", r"\leqslant "], ">": [r"\ge ", r"\geq "], "=": ["="]}[side]
        return self.pick(plain, latex).join([self.style["space"]] * 2)

    def row(self, terms, side, limit):
        if self.rng.random() < 0.2:
            return f"{self.linear(terms, -limit)}{self.relation(side)}0"
        return f"{self.linear(terms)}{self.relation(side)}{self.linear({}, limit)}"

    def signs(self):
        signed, free = ([self.name(n) for n in self.names if (n in self.free) == wanted] for wanted in (False, True))
        lines = [f"{', '.join(signed)}{self.relation('>')}0"] if signed and self.rng.random() < 0.7 else []
        forms = (
            ["{} free", "{} ∈ R", "{} ∈ ℝ", "{} unrestricted in sign"],
            [r"{} \in \mathbb{{R}}", r"{} \text{{ free}}"],
        )
        if len(free) == 1:
            forms = [*forms[0], "-∞ < {} < ∞", "{} >= -inf"], [*forms[1], r"-\infty < {}"]
        return lines + ([self.pick(*forms).format(", ".join(free))] if free else [])

    def objective(self, lead):
        top, bottom = self.linear(*self.numerator), self.linear(*self.denominator)
        if self.denominator == ({}, 1):
            return f"{lead} {top}"
        bar = self.rng.choice("-─_") * max(len(top), len(bottom), 3)
        indent = " " * (len(lead) + 1)
        plain = [
            f"{lead} ({top})/({bottom})",
            f"{lead} [{top}] ÷ [{bottom}]",
            f"{lead} {top}\n{indent}{bar}\n{indent}{bottom}",
            f"{indent}{top}\n{lead} {bar}\n{indent}{bottom}",
        ]
        latex = [
            rf"{lead} \frac{{{top}}}{{{bottom}}}",
            rf"{lead} \dfrac {{{top}}} {{{bottom}}}",
            rf"{lead} {{{top} \over {bottom}}}",
            rf"{lead} \left({top}\right) / \left({bottom}\right)",
        ]
        return self.pick(plain, latex)

    def text(self):
        rows = [self.row(*row) for row in self.rows]
        title = self.rng.choice(["", "", "Example 4. Solve the following problem.\n", "Minimum cost diet\n\n"])
        name = self.rng.choice(["", " Z =", " f(x) ="])
        text = (self.latex if self.is_latex else self.plain)(name, rows)
        return (title or self.rng.choice(["", "3) "]) * text[0].isalpha()) + text

    def plain(self, name, rows):
        rng = self.rng
        objective = self.objective(rng.choice([self.sense, self.sense.title() + "imize"]) + name)
        heading = rng.choice(["s.t.", "subject to", "Subject to the constraints:"])
        if rng.random() < 0.3:
            return f"{objective}\n{heading} {rng.choice([',', '，', ', ', '; ', ' and ']).join(rows + self.signs())}"
        marks = ["{}", "• {}", "* {}", "{} ...({n})", "{}   ({r})", "{} ({n})", "{} --- ({n})", "{n}) {}", "({r}) {}"]
        mark = rng.choice([*marks, "{n}. {}", "{}  (machine time)", "{} …… ({r})"])
        lines = [mark.format(row, n=count + 1, r=ROMAN[count]) for count, row in enumerate(rows)]
        return "\n".join([objective, heading, *lines, *self.signs()])

    def latex(self, name, rows):
        rng, rows = self.rng, rows + self.signs()
        objective = self.objective(rng.choice([rf"\{self.sense}", rf"\text{{{self.sense}imize}}"]) + r" \quad" + name)
        layout = rng.choice(["dollars", "display", "align", "array", "cases"])
        if layout == "dollars":
            return (
                f"${objective}$ subject to " + rng.choice([", ", " and ", "\n"]).join(f"${row}$" for row in rows) + "."
            )
        if layout == "display":
            return rf"\[{objective}\] subject to $$" + rng.choice([r", \quad ", r",\;"]).join(rows) + "$$"
        if layout == "cases":
            body = r" \\ ".join(rows)
            opening, closing = rng.choice(
                [(r"\begin{cases}", r"\end{cases}"), (r"\left\{\begin{array}{l}", r"\end{array}\right.")]
            )
            return rf"$${objective} \quad \text{{s.t.}} {opening}{body}{closing}$$"
        ending = rng.choice([" \\\\\n", " \\\\[2mm]\n", " \\tag{1} \\\\ % a row\n", " \\nonumber\\\\"])
        opening = r"\begin{align*}" if layout == "align" else r"\begin{array}{rl}"
        body = ending.join(f"& {row}" for row in rows)
        return f"{opening}\n{objective} \\\\\n\\mbox{{subject to}} {body}\n\\end{{{opening[7:13].strip('}')}}}"
