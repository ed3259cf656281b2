"""Simplex runs as textbooks print them, worked on a dense tableau with none of the library's code."""

from fractions import Fraction

from oracles import eliminate

SEPARATORS = ["aligned", "spaces", "tabs", "csv", "markdown", "latex"]


def term_text(coefficients, constant=0):
    return " + ".join([f"{a} x{j}" for j, a in enumerate(coefficients, 1)] + [str(constant)])


class Run:
    """``tableaux`` holds (basis, table, phase). The table's last rows are c, d and w, each with minus its value."""

    def __init__(self, rng, method):
        self.rng, self.method = rng, method
        n, m = self.n, self.m = rng.randint(2, 3), rng.randint(2, 3)
        self.is_linear = method in ("dual", "big M") or rng.random() < 0.5
        self.sense = -1 if method == "dual" else rng.choice([1, 1, -1])
        self.c = [rng.randint(1, 9) * (1 if method == "dual" else self.sense) for _ in range(n)]
        self.d, self.alpha = (
            ([0] * n, 1) if self.is_linear else ([rng.randint(0, 4) for _ in range(n)], rng.randint(2, 9))
        )
        odd = {"primal": ["<="], "dual": [">="]}.get(method, [">=", "=", ">="])
        kinds = [rng.choice(odd) if i < rng.randint(1, 2) or method == "dual" else "<=" for i in range(m)]
        self.rows = [
            ([rng.randint(1, 6) for _ in range(n)], kind, rng.randint(3, 12) + 15 * (kind == "<=")) for kind in kinds
        ]
        rng.shuffle(self.rows)
        self.slacks = [i for i, row in enumerate(self.rows) if row[1] != "="]
        self.artificials = [i for i, row in enumerate(self.rows) if row[1] != "<=" and method != "dual"]
        self.real, self.width = n + len(self.slacks), n + len(self.slacks) + len(self.artificials)

    def problem_text(self):
        ratio = term_text(self.c) if self.is_linear else f"({term_text(self.c)}) / ({term_text(self.d, self.alpha)})"
        rows = [f"{term_text(a)} {kind} {b}" for a, kind, b in self.rows]
        return "\n".join([f"{'max' if self.sense > 0 else 'min'} {ratio}", "st", *rows])

    def costs(self):
        padding = [0] * (self.width - self.n)
        return (
            [*self.c, *padding, 0],
            [*self.d, *padding, -self.alpha],
            [int(j >= self.real) for j in range(self.width)] + [0],
        )

    def work(self, spoil=None):
        """``spoil`` may change each table, which is then carried on from."""
        table = [
            [
                *a,
                *((i == k) * (-1 if kind == ">=" else 1) for k in self.slacks),
                *(int(i == k) for k in self.artificials),
                b,
            ]
            for i, (a, kind, b) in enumerate(self.rows)
        ]
        table = [list(map(Fraction, row)) for row in [*table, *self.costs()]]
        basis = [
            self.real + self.artificials.index(i) if i in self.artificials else self.n + self.slacks.index(i)
            for i in range(self.m)
        ]
        for i, j in enumerate(basis):
            eliminate(table, i, j)
        phase, self.tableaux = 1 if self.method == "two-phase" else 2, []
        pivots = iter(self.pivots) if spoil else None
        self.pivots = self.pivots if spoil else []
        while True:
            if spoil:
                spoil(len(self.tableaux), table)
            self.tableaux.append((list(basis), [list(row) for row in table], phase))
            if phase == 1 and max(basis) < self.real:
                phase = 2
                self.tableaux.append((list(basis), [list(row) for row in table], phase))
            pivot = next(pivots, None) if spoil else self.choose(table, basis, phase)
            if not pivot:
                return self
            self.pivots += [] if spoil else [pivot]
            eliminate(table, *pivot)
            basis[pivot[0]] = pivot[1]

    def choose(self, table, basis, phase):
        """Any legal pivot."""
        c, d, w = table[self.m :]
        if self.method == "dual":
            r = self.rng.choice([i for i in range(self.m) if table[i][-1] < 0] or [None])
            return r is not None and (r, min((c[j] / -table[r][j], j) for j in range(self.real) if table[r][j] < 0)[1])
        gains = [(-w[j], self.sense * (c[-1] * d[j] - d[-1] * c[j]) * (phase == 2)) for j in range(self.real)]
        s = self.rng.choice([j for j, gain in enumerate(gains) if gain > (0, 0)] or [None])
        stops = [(table[i][-1] / table[i][s], i) for i in range(self.m) if s is not None and table[i][s] > 0]
        return stops and (min(stops)[1], s)


class Book:
    """One book's habits. ``grids`` gives lists of rows of cells, where a figure is a number with a multiple of M."""

    def __init__(self, rng, run, places=None):
        self.run, self.places = run, places
        self.separator, self.layout = rng.choice(SEPARATORS), rng.choice(["costs", "first", "last", "dictionary"])
        self.values_left, self.sign = rng.random() < 0.5, rng.choice([1, -1])
        self.has_blanks = self.separator in SEPARATORS[2:] and rng.random() < 0.3
        self.columns = list(range(run.width))
        self.shuffle = rng.shuffle if rng.random() < 0.3 else lambda _: None
        self.shuffle(self.columns)
        by_row = [i + 1 for i in (*run.slacks, *run.artificials)]
        by_count = [*range(1, len(run.slacks) + 1), *range(1, len(run.artificials) + 1)]
        numbers, (slack, artificial) = rng.choice([by_row, by_count]), rng.choice(["sa", "SA", "wR", "tA"])
        extra = [f"{slack if j < len(run.slacks) else artificial}{k}" for j, k in enumerate(numbers)]
        self.names = [f"x{j + 1}" for j in range(run.width)]
        self.names[run.n :] = extra if rng.random() < 0.7 else self.names[run.n :]
        self.words = rng.choice([("Basis", "RHS"), ("BV", "b"), ("Basic variable", "Solution"), ("", "Value")])

    def objective_rows(self, table, phase):
        """Each as its label, its entries and its value."""
        run, sign = self.run, 1 if self.layout == "dictionary" else self.sign
        c, d, w = table[run.m :]
        m = [-run.sense * entry * (run.method == "big M") for entry in w]

        def row(label, entries, multiples=None):
            multiples = multiples or [0] * len(entries)
            return label, [(sign * a, sign * b) for a, b in zip(entries, multiples)], (-entries[-1], -multiples[-1])

        linear = "z" if self.layout != "costs" else "zj - cj" if sign < 0 else "cj - zj"
        if phase == 1 or run.is_linear:
            return [row("w" if self.layout != "costs" else linear, w) if phase == 1 else row(linear, c, m)]
        deltas = [(c[-1] * d[j] - d[-1] * c[j], 0) for j in range(run.width)]
        return [row("Z1", c), row("Z2", d), *([("Δj", deltas, "")] * (self.layout != "dictionary"))]

    def grids(self):
        return [self.grid(*tableau) for tableau in self.run.tableaux]

    def grid(self, basis, table, phase):
        run, names = self.run, self.names
        columns = [j for j in self.columns if j < run.real or phase == 1 or run.method == "big M"]
        body = [(names[i], [(a, 0) for a in row], (row[-1], 0)) for i, row in zip(basis, table)]
        self.shuffle(body)
        objective = self.objective_rows(table, phase)
        if self.layout == "dictionary":
            body = [(name, [(-a, 0) for a, _ in row], value) for name, row, value in body]
            shown = [j for j in columns if j not in basis]
            rows = [[name, value, *(row[j] for j in shown)] for name, row, value in body + objective]
            return [["", "", *(names[j] for j in shown)], *rows]

        def line(label, row, value):
            entries = [row[j] for j in columns]
            return [label, value, *entries] if self.values_left else [label, *entries, value]

        head = line(self.words[0], names, self.words[1])
        rows = [line(*each) for each in (objective + body if self.layout == "first" else body + objective)]
        if self.layout != "costs":
            return [head, *rows]
        c, _, w = run.costs()
        costs = [(b, 0) if phase == 1 else (a, -run.sense * b) for a, b in zip(c, w)]
        beside = [[costs[names.index(row[0])] if row[0] in names else "", *row] for row in rows]
        return [["", *line("cj", costs, "")], ["cB", *head], *beside]

    def figure(self, pair):
        def number(value):
            value = Fraction(value)
            if self.places:
                return f"{float(value):.{self.places}f}"
            if self.separator == "latex" and value.denominator > 1:
                return f"{'-' * (value < 0)}\\frac{{{abs(value.numerator)}}}{{{value.denominator}}}"
            return str(value)

        plain, m = pair
        multiple = f"{'-' if m < 0 else '+'}{number(abs(m)) if abs(m) != 1 else ''}M" if m else ""
        return (number(plain) * bool(plain or not m) + multiple).removeprefix("+")

    def text(self, grids):
        return "\n\n".join(f"Iteration {count}\n{self.table(grid)}" for count, grid in enumerate(grids))

    def table(self, grid):
        if self.layout == "dictionary":
            return "\n".join(self.equation(grid[0], row) for row in grid[1:])
        blank = (0, 0) if self.has_blanks else None
        rows = [
            [cell if isinstance(cell, str) else "" if cell == blank else self.figure(cell) for cell in row]
            for row in grid
        ]
        if self.separator == "aligned":
            widths = [max(map(len, column)) for column in zip(*rows)]
            return "\n".join("  ".join(cell.rjust(width) for cell, width in zip(row, widths)) for row in rows)
        if self.separator == "markdown":
            lines = ["| " + " | ".join(row) + " |" for row in rows]
            return "\n".join([lines[0], "|" + "---|" * len(rows[0]), *lines[1:]])
        if self.separator == "latex":
            body = " \\\\ \\hline\n".join(" & ".join(row).replace("Δ", r"\Delta_") for row in rows)
            return f"\\[\\begin{{array}}{{{'c' * len(rows[0])}}}\n{body}\n\\end{{array}}\\]"
        return "\n".join({"spaces": " ", "tabs": "\t", "csv": ","}[self.separator].join(row) for row in rows)

    def equation(self, head, row):
        terms = [
            f"({self.figure(a)}){name}" if a[1] else f"{self.figure(a)} {name}"
            for name, a in zip(head[2:], row[2:])
            if any(a)
        ]
        return f"{row[0]} = {' + '.join([self.figure(row[1]), *terms])}".replace("+ -", "- ")
