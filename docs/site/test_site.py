"""The built site, as a student meets it. Every request that is not to its own server is blocked and reported."""

import re
import threading
from urllib.parse import urlencode

import pytest
from lab import browser_page
from playwright.sync_api import expect
from serve import SITE, server

import lfpgub

LATEX = r"\max \frac{x_1 + 2x_2}{x_2 + 1} \quad \text{s.t.} \quad x_1 + x_2 \le 4,\ x_1 \le 3"
PIVOTS = "x1 s_a2, x6 s_c2, x5 s_link1, s_c2 s_link2, s_a2 s_c1, x3 x6, s_link2 x1"

expect.set_options(timeout=90_000)


@pytest.fixture(scope="module")
def address():
    with server(0) as running:
        threading.Thread(target=running.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{running.server_port}/"
        running.shutdown()


@pytest.fixture(scope="module")
def watched(address):
    faults = []

    def route(asked):
        if asked.request.url.startswith(address):
            asked.continue_()
        else:
            faults.append(asked.request.url)
            asked.abort()

    with browser_page() as page:
        page.context.route("**/*", route)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("response", lambda response: response.status >= 400 and faults.append(response.url))
        yield page, faults


@pytest.fixture
def page(watched, address):
    page, faults = watched
    if page.url.partition("#")[0] != address:
        page.goto(address)
    yield page
    found, faults[:] = list(faults), []
    assert found == []


def enter(page, problem, tab):
    page.locator("#problem").fill(problem)
    page.get_by_role("tab", name=tab).click()
    return page.get_by_role("tabpanel")


def test_the_first_example_needs_no_python():
    assert "The maximum is 27/17" in (SITE / "index.html").read_text("utf-8")


def test_a_latex_problem_is_solved_checked_and_exported(page):
    expect(enter(page, LATEX, "Solve")).to_contain_text("The maximum is 3.")
    expect(enter(page, LATEX, "Sensitivity")).to_contain_text("shadow price")
    expect(enter(page, LATEX, "LaTeX")).to_contain_text(r"\frac{x_{1} + 2 x_{2}}{x_{2} + 1}")
    panel = enter(page, LATEX, "Check")
    page.get_by_label("A point").fill("x1 = 3, x2 = 1")
    page.locator("#tableaux").fill("basic x1 x2 s1 s2 b\ns1 0 1 1 1 1\nx1 1 0 0 1 3")
    page.get_by_role("button", name="Check it").click()
    expect(panel).to_contain_text(re.compile("should be -1, not 1.*feasible but not optimal"))


def test_the_worked_example_is_clicked_through(page):
    page.get_by_label("Example").select_option("worked")
    page.get_by_role("tab", name="Pivots").click()
    panel = page.get_by_role("tabpanel")
    for count, (entering, leaving) in enumerate(map(str.split, PIVOTS.split(",")), 1):
        panel.get_by_title(f"{entering} enters, {leaving} leaves", exact=True).click()
        expect(panel.locator(".lfpgub-place")).to_have_text(f"pivot {count} of {count}")
    expect(panel.get_by_role("status")).to_contain_text("Optimal. The maximum is 97/51")


def test_the_geometry_answers_clicks_keys_and_drags(page):
    panel = enter(page, "max x + 2 y + z; x + y + z <= 4; y <= 3", "Pivots")
    panel.get_by_role("button", name="Pivot to (0, 3, 0)").click()
    panel.get_by_role("button", name="Pivot to (1, 3, 0)").press("Enter")
    expect(panel.get_by_role("status")).to_contain_text("The maximum is 7.")
    before = panel.locator("svg .path").get_attribute("points")
    panel.locator("svg").drag_to(
        panel.locator("svg"), source_position={"x": 5, "y": 5}, target_position={"x": 60, "y": 9}
    )
    assert panel.locator("svg .path").get_attribute("points") != before


def test_a_generated_exercise_is_finished_after_one_wrong_entry(page):
    problem = lfpgub.generate("Ada", linear=True)
    page.get_by_label("Exercise for").fill("Ada")
    page.get_by_label("Kind of exercise").select_option(label="Linear")
    page.get_by_role("button", name="Make one").click()
    expect(page.locator("#problem")).to_have_value(str(problem))  # So a seed gives the same here as natively.
    panel = page.get_by_role("tabpanel")
    message = panel.get_by_role("status")
    for count, step in enumerate(lfpgub.trace(problem)):
        panel.get_by_title(f"{step.entering} enters, {step.leaving} leaves", exact=True).click()
        after = step.after
        entries = {f"row {row}, value": value for row, value in after.values.items()} | {"row c̄, value": after.value}
        for column, cost in after.reduced_numerator.items():
            entries |= {f"row {row}, column {column}": q for row, q in (after.column(column) | {"c̄": cost}).items()}
        if not count:
            panel.get_by_label("row c̄, value").fill(str(after.value + 1))
            page.keyboard.press("Enter")
            expect(message).to_contain_text("Not yet")
        for label, value in entries.items():
            panel.get_by_label(label, exact=True).fill(str(value))
            page.keyboard.press("Enter")
            expect(panel.get_by_label(label, exact=True)).to_have_count(0)
        expect(message).to_contain_text("The tableau is complete")
    panel.get_by_role("button", name="No pivot").click()
    expect(message).to_contain_text(re.compile("Optimal.*with 1 slip"))


def test_a_trace_is_the_same_as_on_a_64_bit_machine(page):
    page.get_by_label("Example").select_option("published/beale-150")
    page.get_by_role("tab", name="Pivots").click()
    expect(page.locator("#pivots")).to_contain_text("150")
    page.get_by_role("button", name="Run to the end").click()
    expect(page.locator("#pivots .lfpgub-place")).to_have_text("pivot 12 of 12")


def test_a_long_solve_is_stopped_and_the_page_goes_on(page):
    rows = (" + ".join(f"{pow(i + 2, j + 5, 99991)} x{j}" for j in range(120)) + " <= 999999" for i in range(120))
    panel = enter(page, "max " + " + ".join(f"x{j}" for j in range(120)) + "\n" + "\n".join(rows), "Sensitivity")
    expect(page.locator("#read")).to_contain_text("120 variables")
    page.get_by_role("button", name="Stop").click()
    expect(panel).to_contain_text("Stopped.")
    expect(enter(page, "max x; x <= 5", "Solve")).to_contain_text("The maximum is 5.")


def test_a_link_reopens_its_problem_and_its_text_stays_text(page, address):
    name = "<img src=x onerror=alert(1)>"
    enter(page, f'min "{name}" + 3 # </textarea>', "Sensitivity")
    link = page.url
    page.goto("about:blank")
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto(link)
    expect(page.get_by_role("tabpanel")).to_contain_text(name)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.goto(f"{address}#{urlencode({'problem': f'max x; {name}', 'tab': name})}")
    expect(page.locator("#read .error")).to_contain_text(name)
    assert page.locator("img").count() == 0


def test_the_manual_has_formulas_pictures_and_the_reference(page, address):
    page.goto(f"{address}manual/notebooks/5-cases-a-to-d.html")
    expect(page.locator("mjx-container svg").first).to_be_visible()
    assert page.evaluate("[...document.images].filter((image) => image.naturalWidth).length") >= 7
    page.goto(f"{address}manual/reference.html")
    assert all(page.locator(f'[id="lfpgub.{name}"]').count() for name in lfpgub.__all__)
