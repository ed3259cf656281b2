"""LP, MPS and .dec files of our own, feature by feature."""

import gzip
import random
import re
import shutil
import subprocess
from fractions import Fraction

import pytest
from support import example, need, quietly

import lfpgub

FREE_MPS = """\
NAME shop
OBJSENSE
    MAX
ROWS
 N profit
 N cost
 L wood
 G demand
 E mix
COLUMNS
 chair profit 0.1 wood 9/10
 chair cost 2 mix 1
 table profit 1.0D1 demand 1
 table mix -2.5e-1 wood 3
RHS
 rhs profit -4 cost -7
 rhs wood 12 demand 1
RANGES
 range wood 5
BOUNDS
 UP bound chair 6
ENDATA
"""
FIXED_MPS = """\
* Names hold spaces, and a blank one repeats the one above.
NAME          SHOP
OBJSENSE MAX
ROWS
 N  profit
 N  cost      $ the denominator
 L  my wood
 G  demand
 E  mix
COLUMNS
    my chair  profit              .1   my wood           9/10
              cost                2.   mix                 1.           00000042
    table     profit           1.0d1   demand               1
              mix              -0.25   my wood              3
RHS
              profit              -4   cost                -7
              my wood             12   demand               1
RANGES
    range 1   my wood              5
BOUNDS
 UP           my chair             6
ENDATA
"""
LP = """\
\\* A comment *\\
Maximize
 profit: .1 chair + 1.0D1 table
   + 4
Subject To
 wood: 7 <= 9/10 chair + 3table <= 12
 demand: table + 1 > 2
 mix: chair
   - 2.5e-1 table = 0
Bounds
 chair <= 6
End
"""
DEC = "\\ A comment\nPresolved 0\nNBLOCKS\n2\nblock 0\na1 \\ first\na2\nBLOCK 1\nb1 b2\nMASTERCONSS\nlink1\n"
SHOP = (
    "max (0.1 chair + 10 table + 4) / (2 chair + 7); wood: 7 <= 0.9 chair + 3 table <= 12; demand: table >= 1;"
    " mix: chair = table / 4; bounds; chair <= 6"
)


@pytest.fixture
def read(tmp_path):
    def read_text(text, name="model.mps", **options):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return lfpgub.read(tmp_path / name, **options)

    return read_text


def mps(rows=" L r", rest="", columns=" x obj 1 r 1"):
    return f"ROWS\n N obj\n{rows}\nCOLUMNS\n{columns}\n{rest}\nENDATA\n"


def lp(rows=" r: x <= 4", rest=""):
    return f"min\n x\nst\n{rows}\n{rest}\nend\n"


def test_one_model_in_every_format(read):
    assert read(FREE_MPS, denominator="cost") == lfpgub.parse(SHOP)
    assert read(gzip.compress(FREE_MPS.encode("utf-16")), "MODEL.MPS.GZ", denominator="cost") == lfpgub.parse(SHOP)
    assert read(FREE_MPS, "no ending", denominator="cost") == lfpgub.parse(SHOP)
    assert read(LP, "model.lp", denominator="2 chair + 7") == read(LP, "model.txt", denominator="2(chair + 3) + 1")
    assert read(LP, "model.lp", denominator="2 chair + 7") == lfpgub.parse(SHOP)
    spaced = SHOP.replace("chair", '"my chair"').replace("wood", '"my wood"')
    assert read(FIXED_MPS.replace("\n", "\r\n"), denominator="cost") == lfpgub.parse(spaced)


@pytest.mark.parametrize(
    ("kind", "width", "limits"),
    [
        ("L", 3, (7, 10)),
        ("L", -3, (7, 10)),
        ("G", 3, (10, 13)),
        ("G", -3, (10, 13)),
        ("E", 3, (10, 13)),
        ("E", -3, (7, 10)),
        ("E", 0, (10, 10)),
        ("E", "1e30", (10, None)),
    ],
)
def test_ranges(read, kind, width, limits):
    assert read(mps(f" {kind} r", f"RHS\n r 10\nRANGES\n r {width}")).rows["r"][1:] == limits


@pytest.mark.parametrize(
    ("lines", "bounds"),
    [
        ("UP b x 4", (0, 4)),
        ("LO x -4", (-4, None)),
        ("FX b x 1.5", (1.5, 1.5)),
        ("FR b x", (None, None)),
        ("FR x", (None, None)),
        ("MI b x", (None, None)),
        ("UP b x 4\n MI b x", (None, 4)),
        ("UP b x 4\n PL b x", (0, None)),
        ("UP b x -1\n LO b x -2", (-2, -1)),
        ("LO b x -1e30\n UP b x Infinity", (None, None)),
    ],
)
def test_mps_bounds(read, lines, bounds):
    assert read(mps(rest=f"BOUNDS\n {lines}")).bounds["x"] == bounds


@pytest.mark.parametrize(
    ("lines", "bounds"),
    [
        ("x >= -1", (-1, None)),
        ("-1 <= x", (-1, None)),
        ("3 >= x >= 1", (1, 3)),
        ("x = 2", (2, 2)),
        ("x FREE", (None, None)),
        ("-inf <= x <= +Infinity", (None, None)),
        ("x <= 5\n x <= 7", (0, 7)),
        ("x <= -1\n x >= -2", (-2, -1)),
    ],
)
def test_lp_bounds(read, lines, bounds):
    assert read(lp(rest=f"bounds\n {lines}"), "m.lp").bounds["x"] == bounds


def test_lp_names_may_be_odd_or_keywords(read):
    text = "min x(1,2) + y#3 + 2d1 + bin\nsubject to\nend: bin + x(1,2)\n + 0 z[a] >= 1\n"
    text += " - y#3 - - d1 =< 2\nbounds\nbin <= 4\nsemi\nend"
    problem = read(text, "m.lp", denominator="y#3 + 1")
    assert problem.variables == ("bin", "d1", "x(1,2)", "y#3", "z[a]") and problem.bounds["bin"] == (0, 4)
    assert list(problem.rows.values()) == [({"bin": 1, "x(1,2)": 1}, 1, None), ({"y#3": -1, "d1": 1}, None, 2)]
    assert (problem.denominator, problem.numerator.coefficients["d1"]) == (({"y#3": 1}, 1), 2)


@pytest.mark.parametrize(
    "name",
    ["x[New-York]", "t[08:30]", "x(a-b)", "x[a+b,-1]", "x[(1,-2)]", "x[a[1]-b]", "f{a->b}", "x[a<=3]_2", "y[2^3*4]"],
)
def test_signs_inside_a_names_brackets(read, name):
    text = f"max\n 3 {name} - z\nst\n {name} + z <= 4\n c{name}: z-{name} >= -9\nbounds\n {name} <= 3\nend"
    problem = read(text, "m.lp", denominator=f"{name} + 1")
    assert set(problem.variables) == {name, "z"} and list(problem.rows) == ["r1", f"c{name}"]
    assert lfpgub.solve(problem).value == Fraction(9, 4)


@pytest.mark.parametrize(
    "rest", ["Generals x Binaries y", " General x\n Bin y", "Gen\n x binary\n y", " Bounds -1 <= y <= 7\n Binary y"]
)
def test_a_heading_may_be_indented_or_share_its_line(read, rest):
    problem = quietly(read, lp(" r: x + y <= 4", rest), "m.lp", relax=True)
    assert problem.bounds == {"x": (0, None), "y": (0, 1)}


def test_a_variable_named_like_a_heading_stays_one(read):
    problem = quietly(read, lp(" r: x + bin <= 4\n bin - x <= 1", "General\n bin x"), "m.lp", relax=True)
    assert problem.bounds == {"bin": (0, None), "x": (0, None)} and len(problem.rows) == 2


def test_repeated_row_names_are_numbered(read):
    with pytest.warns(lfpgub.LfpWarning, match="several rows are named c") as caught:
        problem = read(lp(" c: x <= 1\n c: x <= 2\n c_2: x <= 3\n c: x <= 4"), "m.lp")
    assert {name: row.upper for name, row in problem.rows.items()} == {"c": 1, "c_2_": 2, "c_2": 3, "c_3": 4}
    assert len(caught) == 1


@pytest.mark.parametrize("flag", ["--wlp", "--wmps", "--wfreemps"])
def test_the_constant_in_what_glpk_itself_writes(tmp_path, flag):
    (tmp_path / "in.mps").write_text("NAME\nROWS\n N c\n G r\nCOLUMNS\n x c 3 r 1\nRHS\n b c -10.5 r 4\nENDATA\n")
    out = tmp_path / ("out.lp" if flag == "--wlp" else "out.mps")
    command = [need(shutil.which("glpsol"), "GLPK's glpsol"), "--freemps", tmp_path / "in.mps", flag, out]
    printed = subprocess.run(command, check=True, capture_output=True, text=True, timeout=60).stdout
    with pytest.warns(lfpgub.LfpWarning, match="GLPK"):
        assert lfpgub.solve(lfpgub.read(out)).value == Fraction(re.findall(r"obj = +(\S+)", printed)[-1]) == 1.5


def test_mps_columns_may_be_named_like_sections_and_objname_picks_the_objective(read):
    problem = read("OBJNAME\n r\n" + mps(" N r", columns=" RHS obj 1 r 2\n ENDATA r 3"), denominator="obj")
    assert (problem.numerator.coefficients, problem.denominator.coefficients) == ({"RHS": 2, "ENDATA": 3}, {"RHS": 1})


@pytest.mark.parametrize(
    ("name", "text", "warning", "bounds"),
    [
        ("m.mps", mps(rest="BOUNDS\n UP b x -1"), "line 7: x has a negative upper bound", (None, -1)),
        ("m.lp", lp(rest="bounds\n x <= -1"), "line 6: x has a negative upper bound", (0, -1)),
        ("m.mps", mps(rest="BOUNDS\n UP one x 1\n UP two x 2"), "set one is used, and two is not", (0, 1)),
        ("m.mps", mps(rest="BOUNDS\n UP b x 1e20"), "taken as written", (0, 10**20)),
        ("m.mps", mps(" N r"), "not used: r", (0, None)),
        ("m.mps", "*SENSE:Maximize\n" + mps(), "maximising", (0, None)),
        ("m.mps", "*<meta origsense='MAX'>\n" + mps(), "lp_solve has negated", (0, None)),
        ("m.mps", mps(rest="BOUNDS\n UP b y 1"), "line 7: y has a bound but is not in COLUMNS", (0, None)),
        ("m.mps", mps(rest="BOUNDS\n UP y 1"), "line 7: y has a bound but is not in COLUMNS", (0, None)),
        ("m.lp", lp(" a: x + New-York <= 4\n b: x + 2 New-York >= 1"), "New-York is read as a difference", (0, None)),
        ("m.lp", lp(" a: x + y[New - York] <= 4"), r"y\[New is read as a whole name", (0, None)),
        ("m.lp", "min\n x + 2\n bin\nst\n x + bin <= 4\nend", "line 3: bin is read as a heading", (0, None)),
    ],
)
def test_where_solvers_disagree_there_is_a_warning(read, name, text, warning, bounds):
    with pytest.warns(lfpgub.LfpWarning, match=warning):
        assert read(text, name).bounds["x"] == bounds


@pytest.mark.parametrize(
    ("name", "text", "bounds"),
    [
        ("m.mps", mps(columns=" m 'MARKER' 'INTORG'\n x obj 1 r 1\n m 'MARKER' 'INTEND'"), (0, 1)),
        ("m.mps", mps(rest="BOUNDS\n BV b x"), (0, 1)),
        ("m.mps", mps(rest="BOUNDS\n LI b x 2\n UI b x 3"), (2, 3)),
        ("m.lp", lp(rest="generals\n x"), (0, None)),
        ("m.lp", lp(rest="bounds\n x = 0\nbinary\n x"), (0, 0)),
    ],
)
def test_integers_are_refused_unless_relaxed(read, name, text, bounds):
    with pytest.raises(lfpgub.ParseError, match=r"line \d+: .*relax=True"):
        read(text, name)
    with pytest.warns(lfpgub.LfpWarning) as caught:
        problem = read(text, name, relax=True)
    assert problem.bounds["x"] == bounds and "relaxation" in str(caught[-1].message)


def test_the_answer_to_a_relaxation_says_so(read):
    assert "relaxation" in lfpgub.solve(quietly(read, lp(rest="int\n x"), "m.lp", relax=True)).message


@pytest.mark.parametrize(
    ("name", "text", "line", "cause"),
    [
        ("m.mps", mps(rest="QUADOBJ\n x x 1"), 6, "QUADOBJ"),
        ("m.mps", mps(rest="QCMATRIX r\n x x 1"), 6, "QCMATRIX"),
        ("m.mps", mps(rest="SOS\n S1 s"), 6, "SOS"),
        ("m.mps", mps(rest="NOVEL"), 6, "NOVEL"),
        ("m.mps", mps(rest="BOUNDS\n SC b x 1"), 7, "semi-continuous"),
        ("m.mps", mps() + "BOUNDS\n UP b x 1", 8, "must come before ENDATA"),
        ("m.mps", mps(columns=" x s 1"), 5, "'s' is not declared"),
        ("m.mps", mps(columns=" x r 1\n x r 2"), 6, "second entry"),
        ("m.mps", mps(columns=" x r 1,5"), 5, "not a number"),
        ("m.mps", mps(columns=" x r 1e999999999"), 5, "limit"),
        ("m.mps", mps(" L r\n G r"), 4, "two rows"),
        ("m.mps", mps()[:-7], 6, "truncated"),
        ("m.mps", mps() + "QSECTION obj", 8, "QSECTION"),
        ("m.mps", FIXED_MPS.replace("1.0d1", "1.0x1"), 13, "not a number"),
        ("m.lp", lp(" r: x + [ x ^ 2 ] <= 4"), 4, "quadratic"),
        ("m.lp", lp(" r: x * x <= 4"), 4, "quadratic"),
        ("m.lp", lp(" r: b = 1 -> x <= 4"), 4, "indicator"),
        ("m.lp", lp(rest="SOS\n s: S1:: x:1"), 5, "SOS"),
        ("m.lp", lp(rest="semi-continuous\n x"), 5, "semi-continuous"),
        ("m.lp", lp(rest="Lazy Constraints\n x <= 1"), 5, "Lazy Constraints"),
        ("m.lp", lp(" r: x >= 2 y\n + z <= 3"), 4, "end of the line"),
        ("m.lp", lp(" r: x y <= 2"), 4, "expected <="),
        ("m.lp", lp(" r: 1,5 x <= 2"), 4, "decimal point"),
        ("m.lp", lp(rest="general\n x semi y"), 6, "semi is no variable"),
        ("m.lp", lp(rest=" Lazy Constraints c: x <= 1"), 5, "Lazy Constraints"),
        ("m.lp", lp()[:-4], 4, "truncated"),
        ("m.lp", lp() + "x <= 1", 7, "follow End"),
        ("m.lp", "/* lp_solve */ max: x;", 1, "starts with Minimize"),
    ],
)
def test_what_is_unsupported_or_broken_is_refused_by_name_and_line(read, name, text, line, cause):
    with pytest.raises(lfpgub.ParseError, match=cause) as caught:
        read(text, name)
    assert caught.value.line == line and name in str(caught.value)


@pytest.mark.parametrize(
    ("denominator", "cause"),
    [("wood", "constraint"), ("profit", "numerator"), ("costs", "cost"), ("chair * table", "product"), (3, "text")],
)
def test_a_bad_denominator_is_refused(read, denominator, cause):
    with pytest.raises(lfpgub.LfpError, match=cause):
        read(FREE_MPS, denominator=denominator)


def test_blocks_from_a_dec_file_or_a_mapping(tmp_path):
    (tmp_path / "m.dec").write_text(DEC)
    problem = example("worked").with_blocks(tmp_path / "m.dec")
    assert (problem.blocks, problem.linking_rows) == (
        {"0": ("a1", "a2"), "1": ("b1", "b2")},
        ("link1", "link2", "c1", "c2"),
    )
    assert (
        problem
        == problem.with_blocks({0: ["a1", "a2"], 1: ["b1", "b2"]})
        == problem.with_blocks({"a1": 0, "a2": 0, "b1": 1, "b2": 1})
    )
    example("worked").write(tmp_path / "out.dec")
    assert example("worked").with_blocks(tmp_path / "out.dec") == example("worked")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("a2\nBLOCK 1", "BLOCK 1\na2", "x1 and x2 are in more than one block"),
        ("b2", "b9", "line 9: there is no row named 'b9'"),
        ("b2", "a1", "already listed on line 6"),
        ("\n2\n", "\n3\n", "NBLOCKS is 3, but 2"),
        ("Presolved 0", "PRESOLVED 1", "presolved"),
        ("MASTERCONSS", "LINKINGVARS", "no variable named 'link1'"),
    ],
)
def test_a_bad_dec_file_is_refused(tmp_path, old, new, cause):
    (tmp_path / "m.dec").write_text(DEC.replace(old, new))
    with pytest.raises(lfpgub.LfpError, match=cause):
        example("worked").with_blocks(tmp_path / "m.dec")


@pytest.mark.parametrize(
    ("name", "text"),
    [("m.mps", FREE_MPS), ("m.mps", FIXED_MPS), ("m.lp", LP), ("m.dec", DEC)],
    ids=["free", "fixed", "lp", "dec"],
)
def test_damaged_text_gives_a_result_or_an_lfp_error(tmp_path, name, text):
    rng, refused = random.Random(0), 0
    pieces = [*"\n \t$*\\:<>=+-/.e[0", "", "1e30", "-inf", "'MARKER'", "RHS", "End", "free", *text.split()]
    for _ in range(1200):
        damaged = text
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(damaged) + 1)
            damaged = damaged[:at] + rng.choice(pieces) + damaged[at + rng.choice([0, 1, 8, 8, 900]) :]
        (tmp_path / name).write_text(damaged)
        try:
            quietly(WORKED.with_blocks if name == "m.dec" else lfpgub.read, tmp_path / name)
        except lfpgub.LfpError:
            refused += 1
    assert 300 < refused < 1190


WORKED = example("worked")


@pytest.mark.parametrize(("name", "text"), [("m.mps", FREE_MPS), ("m.lp", LP)], ids=["mps", "lp"])
def test_every_truncation_is_refused(read, name, text):
    for length in range(len(text) - 1):
        with pytest.raises(lfpgub.LfpError):
            read(text[:length], name)


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "m.lfp").write_text("old")
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(lfpgub.LfpError, match="No space"):
        WORKED.write(tmp_path / "m.lfp")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
