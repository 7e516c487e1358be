"""report.html, as a browser shows it."""

from datetime import datetime

import pytest
from browser import LAPTOP, PHONE, Browser
from by_hand import hour, overrides, read_json
from pytest import approx
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait
from triangle import triangle

from bench.cases import Recipe

ALWAYS = ["supply", "costs", "converters", "peaks", "batteries", "recovery", "network", "solver"]
FEATURES = ["plants", "plant-energy", "reservoirs", "market", "reserves", "security", "renewables"]
DISPATCH = ALWAYS + FEATURES
SECTIONS = {"run": DISPATCH, "solve": [*DISPATCH, "fan"], "synth": ["traction", "areas", "trains"]}


@pytest.fixture(scope="module")
def browser():
    with Browser() as chromium:
        yield chromium


@pytest.fixture(scope="module")
def swiss(railwatt, root, tmp_path_factory):
    """A folder with the results of each command that writes a report."""
    folder = tmp_path_factory.mktemp("swiss")
    noon = overrides("time.start=2025-05-14T11:00:00+02:00", "time.steps=8")
    for command in SECTIONS:
        railwatt(command, root / "data" / "swiss", "--out", folder / command, *noon)
    return folder


@pytest.fixture
def show(railwatt, browser, tmp_path):
    """Opens the report of a draft. Whatever the test then does, the console must stay empty."""

    def open_report(draft, *flags, command="run", expect=0):
        railwatt(command, draft.write(tmp_path), "--out", tmp_path, *flags, expect=expect)
        browser.open(tmp_path / "report.html")
        return browser

    yield open_report
    assert browser.complaints() == []


@pytest.mark.parametrize("screen", [LAPTOP, PHONE], ids=["laptop", "phone"])
@pytest.mark.parametrize("command", SECTIONS)
def test_a_page_is_drawn_whole_without_error_or_network(browser, swiss, command, screen):
    path = swiss / command / "report.html"
    browser.open(path, screen)
    assert browser.complaints() == []
    assert [url for url in browser.requests() if not url.startswith("data:")] == [path.as_uri()]
    assert [name for name in SECTIONS[command] if not browser.all(f"#{name}")] == []
    assert min(browser.coloured_shares()) > 0.002
    assert browser.execute_script("return document.documentElement.scrollWidth") == screen[0]
    text = browser.one("body").text
    assert "NaN" not in text and "undefined" not in text
    assert "Permission is hereby granted" in browser.one("footer pre").get_property("textContent")


@pytest.mark.parametrize(("command", "file"), [("run", "kpis.json"), ("solve", "result.json")])
def test_figures_equal_the_summary(browser, swiss, command, file):
    browser.open(swiss / command / "report.html")
    summary = read_json(swiss / command / file)
    shown = browser.all("[data-key]")
    assert len(shown) > 10
    for element in shown:
        digits = element.text.removesuffix(" %").replace(",", "")
        value = summary[element.get_attribute("data-key")] * (100 if "%" in element.text else 1)
        assert float(digits) == approx(value, abs=0.501 * 10 ** -len(digits.partition(".")[2]))


def test_the_headline_of_synth_equals_its_summary(browser, swiss):
    browser.open(swiss / "synth" / "report.html")
    summary = read_json(swiss / "synth" / "result.json")
    shown = [float(tile.text.split()[0].replace(",", "")) for tile in browser.all(".answer")]
    keys = ("motoring_mwh", "braking_mwh", "trips", "train_km")
    assert shown == approx([summary[key] for key in keys], abs=0.501)


def test_the_map_is_geographic_where_there_are_positions(browser, swiss):
    browser.open(swiss / "run" / "report.html")
    place = {label.text: label.location for label in browser.all("#network text")}
    assert place["geneva"]["x"] < place["bern"]["x"] < place["zurich"]["x"]
    assert place["basel"]["y"] < place["bern"]["y"] < place["ticino"]["y"]


def test_the_first_questions_and_the_curves(show):
    page = show(hour())
    assert [tile.text for tile in page.all(".answer")] == ["2,204 EUR", "Yes", "100.0 %", "No"]
    assert "13 May 2024 14:00 to 15:00 (Europe/Berlin)" in page.one("#period").text
    assert page.curve("supply", "Import") == approx([20, 20, 12, 12], abs=0.05)
    assert page.curve("supply", "Charging") == approx([4, 4, 0, 0], abs=0.05)
    assert page.curve("batteries", "Energy") == approx([1, 2, 1, 0], abs=0.02)
    assert page.chart("supply", "chart.options.scales.y.title.text") == "MW"
    ticks = page.chart("supply", "chart.scales.x.ticks.map(({ label }) => label)")
    assert ticks == ["14:00", "14:15", "14:30", "14:45", "15:00"]


def test_a_panel_needs_its_feature(show):
    page = show(hour())
    assert [name for name in ALWAYS + FEATURES if page.all(f"#{name}")] == ALWAYS


def test_the_cost_is_set_against_buying_as_needed(show):
    """Without the battery, 16 MW are bought for half an hour at 100 and for the other at 200."""
    cells = [cell.text for cell in show(hour()).all("#costs td")]
    assert cells[1::2] == ["2,204", "2,400", "196"]


def test_the_worst_contingency_is_named(show):
    """Without `ac`, all 60 MW take the way round."""
    case = triangle()
    case["line"][0]["limit_mw"] = 75
    remark = show(case, "--set", "security.lines=report").one("#security > .note").text
    assert 'Losing a circuit of "ac" would load "ab" to 80.0 % of its emergency limit' in remark


def test_the_fan_is_drawn_as_bands(browser, swiss):
    browser.open(swiss / "solve" / "report.html")
    names = "Lowest", "Lower quartile", "Middle half", "All scenarios"
    _, *later = zip(*(browser.curve("fan", name) for name in names), strict=True)
    assert all(least < lower < upper < most for least, lower, upper, most in later)


def test_a_comparison_has_a_page(railwatt, browser, tmp_path):
    case = hour().write(tmp_path / "case")
    railwatt("run", case, "--out", tmp_path / "<b>", "--set", "store.power_mw=0")
    railwatt("run", case, "--out", tmp_path / "with")
    railwatt("compare", "<b>", "with", "--out", "both", cwd=tmp_path)
    browser.open(tmp_path / "both" / "report.html", PHONE)
    assert browser.complaints() == [] and browser.all("b") == []
    assert [tile.text for tile in browser.all(".tile .note")] == ["The baseline", "196 EUR less"]
    assert browser.chart("costs", "chart.data.labels") == ["public grid", "battery wear"]
    refused = railwatt("compare", "<b>", "with", "--out", "with", cwd=tmp_path, expect=2)
    assert "it holds results" in refused.stderr and (tmp_path / "with" / "kpis.json").exists()


def test_values_show_on_hover(show):
    page = show(hour())
    ActionChains(page).move_to_element_with_offset(page.one("#supply canvas"), 150, 0).perform()
    tooltip = "chart.tooltip.body?.flatMap(({ lines }) => lines).concat(chart.tooltip.title)"
    lines = WebDriverWait(page, 30).until(lambda _: page.chart("supply", tooltip))
    assert {"13 May 2024 14:30 to 14:45", "Import: 12.0 MW"} <= set(lines)


def test_the_map_follows_its_slider(show):
    page = show(hour())
    page.one("#network input").send_keys(Keys.END)
    assert page.one("#network output").text == "13 May 2024 14:45 to 15:00"
    assert page.one("#network .line title").get_property("textContent") == "link: 12.0 of 50.0 MW"


def test_a_bad_day_and_a_perfect_forecast_stand_at_the_top(show, tmp_path):
    page = show(hour(), "--set", "grid.max_mw=12", "--forecast", "perfect", expect=3)
    assert [tile.text for tile in page.all(".bad .answer")] == ["No", "Yes"]
    sentences = [item.get_property("textContent") for item in page.all("#gave-way li")]
    assert sentences == read_json(tmp_path / "kpis.json")["gave_way"]
    assert "not causal" in page.one("#not-causal").text


@pytest.mark.parametrize("command", ["run", "solve"])
def test_one_area_with_nothing_in_it(show, command):
    draft = hour()
    draft.tables = {"time": draft["time"] | {"steps": 1, "horizon": 1}, "area": [{"id": "a"}]}
    page = show(draft, command=command)
    assert [tile.text.split()[0] for tile in page.all(".answer")] == ["0", "Yes", "–", "No"]


def test_names_stay_text(show):
    name = "</script></title><b>Zürich & {{data}}</b>"
    draft = hour()
    draft["area"][0]["id"] = "<b>"
    draft["battery"][0]["id"] = name
    draft["line"][0]["from"] = draft["converter"][0]["area"] = "<b>"
    page = show(draft, "--set", f"name={name}")
    assert page.one("h1").text == page.one("#batteries .head .note").text == name
    assert page.title.startswith(name) and page.all("b") == []


def test_a_long_run_is_pooled_and_can_be_seen_day_by_day(show):
    start = datetime.fromisoformat("2024-03-01T00:00:00+01:00")
    days = 40  # across the night in which the clocks go forward
    draft = hour([100] * (96 * days + 4), start)
    draft["time"].update(steps=96 * days - 4, horizon=1)
    page = show(draft)
    assert page.curve("supply", "Import") == approx([16] * (4 * days), abs=0.05)
    Select(page.one("#view select")).select_by_visible_text("One day")
    page.one("#view input").send_keys(Keys.END)
    assert "9 Apr 2024 00:00 to 10 Apr 2024 00:00, in steps of 15" in page.one("#view output").text


def test_200_areas_stay_legible(show):
    page = show(Recipe(200, 2, 1).draft(), "--tolerance", 0.01, command="solve")
    assert len(page.all("#network circle")) == 200 and page.all("#network text") == []
    assert page.chart("recovery", "chart.data.labels.length") == 16
