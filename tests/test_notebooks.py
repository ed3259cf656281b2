"""What nbval alone would not notice about the notebooks."""

import re
import shutil

import nbformat
import pytest
from exercises import EXERCISES, answer
from refresh_notebooks import FOLDER, METADATA, refreshed
from support import python

NOTEBOOKS = sorted(FOLDER.glob("*.ipynb"))
# For each exercise, the right answer and a likely wrong one.
ANSWERS = {
    "1.1": ("30/17", "60/22"),
    "1.2": ("103/51", "97/51"),
    "2.1": (-8, 28),
    "2.2": (21, 10),
    "3.1": (15, 403),
    "3.2": (
        ["x1", "x2", "x3", "s_b2", "x5", "x6", "s_link1", "s_link2"],
        ["x3", "x5", "s_link2", "s_a1", "s_a2", "s_b1", "s_b2", "s_c2"],
    ),
    "4.1": ({"link1": "1/2", "link2": -5.5}, {"link1": "-1/2", "link2": 5.5}),
    "4.2": ({"s_a1": "-1/2", "x1": "1/2", "x5": -1, "s_c1": 1}, {"s_a1": "-1/2", "x1": "1/2"}),
    "5.1": ("d.0", "a"),
    "5.2": (2, 4),
    "6.1": ("unattained", "optimal"),
    "6.2": ("1/2", 0),
    "7.1": ("73/116", 1),
    "7.2": ("-31/20", 0),
    "8.1": (4028, 2002**2),
    "8.2": ("deltas", "prices"),
    "9.1": ("100/51", "97/51"),
    "9.2": ("76/17", 4),
    "9.3": (36, 30),
    "10.1": ("1/34", "51/97"),
    "10.2": (6, 503),
}


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_chapter_is_saved_clean_and_wholly_checked(path):
    notebook, text = nbformat.read(path, 4), path.read_text(encoding="utf-8")
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert notebook.metadata == METADATA and not any(cell.metadata for cell in notebook.cells)
    assert not re.search("NBVAL|PYTEST_VALIDATE|widget-view|<style|<math|<svg|stderr", text)
    assert 2 <= sum(bool(re.search(r'answer\("\d', cell.source)) for cell in code) <= 3
    assert all((FOLDER / link).exists() for link in re.findall(r"\]\(([^)]+\.ipynb)\)", text))


@pytest.mark.parametrize("number", EXERCISES)
def test_an_exercise_tells_right_from_wrong(number, capsys):
    for given in (*ANSWERS[number], "what?"):
        answer(number, given)
    right, wrong, nonsense = capsys.readouterr().out.splitlines()
    assert right == "Right." and wrong.startswith("Not yet") and nonsense != "Right."


@pytest.fixture
def first_chapter(tmp_path):
    return shutil.copytree(FOLDER, tmp_path / "notebooks") / NOTEBOOKS[0].name


def test_a_changed_figure_in_a_saved_output_fails_nbval(first_chapter):
    notebook = nbformat.read(first_chapter, 4)
    outputs = {cell.source: cell.outputs[0].get("data") for cell in notebook.cells if cell.get("outputs")}
    solution, widget = outputs["solution = lfpgub.solve(worked)\nsolution"], outputs["lfpgub.explore(worked)"]
    solution["text/plain"] = solution["text/plain"].replace("97/51", "98/51")
    widget["text/html"] = widget["text/html"].replace("60 ↑", "61 ↑")
    nbformat.write(notebook, first_chapter)
    result = python("-m", "pytest", "--nbval", "--nbval-current-env", first_chapter, cwd=first_chapter.parent)
    assert result.returncode == 1 and "2 failed" in result.stdout, result.stdout


def test_refreshing_an_unchanged_chapter_changes_nothing(first_chapter):
    assert refreshed(first_chapter) == first_chapter.read_text(encoding="utf-8")
