"""Opens a report on two machines in headless Chromium, and uses its controls."""

import json
import os
import shutil

import pytest
from synthetic_results import full_results

webdriver = pytest.importorskip("selenium.webdriver", reason="selenium is not installed")
CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
DRIVER = shutil.which("chromedriver")
pytestmark = pytest.mark.skipif(not (CHROMIUM and DRIVER), reason="Chromium or chromedriver is not installed")

FLAGS = (
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-dev-shm-usage",
    "--window-size=1280,900",
)


@pytest.fixture(scope="module")
def report(drumbench, tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    machines = (("Slow", 1, "simulated"), ("Quick", 0.5, "papi"))
    files = [
        full_results(*machine, workloads=["gas:10000"], bodies=50).write(folder / f"{machine[0]}.json")
        for machine in machines
    ]
    drumbench("report", *files, "--out", folder / "out")
    return folder / "out"


@pytest.fixture(scope="module")
def page(report, tmp_path_factory):
    from selenium.webdriver.chrome.service import Service

    options = webdriver.ChromeOptions()
    options.binary_location = CHROMIUM
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in (
        *FLAGS,
        f"--user-data-dir={tmp_path_factory.mktemp('profile')}",
        *["--no-sandbox"] * as_root,
    ):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    # Alone in a folder, so that it cannot lean on the files beside it.
    copy = tmp_path_factory.mktemp("alone") / "report.html"
    shutil.copy(report / "report.html", copy)
    with webdriver.Chrome(service=Service(DRIVER), options=options) as browser:
        browser.get(copy.as_uri())
        yield browser


@pytest.fixture(autouse=True)
def console_stays_empty(page):
    yield
    assert page.get_log("browser") == []


def find(page, selector):
    element = page.find_element("css selector", selector)
    page.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
    return element


def test_it_requests_nothing_but_itself(page):
    events = [json.loads(entry["message"])["message"] for entry in page.get_log("performance")]
    requests = [event["params"] for event in events if event["method"] == "Network.requestWillBeSent"]
    urls = [request["request"]["url"] for request in requests if request["documentURL"] == page.current_url]
    assert [url for url in urls if not url.startswith("data:")] == [page.current_url]


def test_it_opens_with_the_answers(page):
    answers = find(page, "main > section:first-child").text
    assert "as fast as the runner-up, verlet" in answers
    assert "Yes: it speeds up quadtree and paper-quadtree." in answers
    assert "as fast as Slow" in answers


def test_every_figure_and_table_is_also_a_file(page, report):
    def names(prefix):
        ids = page.execute_script(
            f"return [...document.querySelectorAll('[id^={prefix}-]')].map((e) => e.id)"
        )
        return {identifier.partition("-")[2] for identifier in ids}

    assert names("figure") >= {f"paper-figure-{number}" for number in range(8, 14)} | {
        "scaling",
        "inlining",
        "inlining-effects",
        "misses-l1",
        "misses-l3",
        "machines-cycles",
        "ranking-gas",
        "structures-l2",
        "structures-paper-quadtree-l2",
        "miss-curves",
        "order-drum-12651",
    }
    assert names("table") >= {"paper-table-1", "paper-table-2", "paper-table-3", "claims", "winners"}
    assert names("table") >= {"published-and-tuned", "cache-argument", "sources", "orders"}
    for suffix in ("svg", "png", "pdf"):
        assert {file.stem for file in report.glob(f"figures/*.{suffix}")} == names("figure") | {
            "drum",
            "headline",
        }
    for suffix in ("csv", "tex"):
        assert {file.stem for file in report.glob(f"tables/*.{suffix}")} == names("table")


def test_a_table_sorts_by_value_with_gaps_last(page):
    def column():
        cells = page.execute_script(
            "return [...document.querySelectorAll('#table-paper-table-2 td:nth-child(6)')]"
            ".map((cell) => cell.textContent)"
        )
        assert cells[-2:] == ["–", "–"]
        return [int(cell.replace(",", "")) for cell in cells[:-2]]

    heading = find(page, "#table-paper-table-2 th:nth-child(6) button")
    heading.click()
    assert column() == [87381] * 4 + [349525] * 6
    heading.click()
    assert column() == [349525] * 6 + [87381] * 4


def test_a_series_hides_and_comes_back(page):
    def shown(series):
        parts = page.find_elements("css selector", f"#figure-scaling [data-series='{series}']")
        return {part.value_of_css_property("display") != "none" for part in parts}

    toggle = find(page, "#figure-scaling .toggle[aria-label^='sweep']")
    toggle.click()
    assert (shown(0), shown(toggle.get_attribute("data-toggles"))) == ({True}, {False})
    toggle.send_keys(webdriver.Keys.SPACE)
    assert shown(toggle.get_attribute("data-toggles")) == {True}


def test_a_point_shows_its_value_and_interval_where_it_is_drawn(page):
    point = find(page, "#figure-time-per-box .point[data-readout^='cgal at 1,000']")
    markers = page.find_elements(
        "css selector", f"#figure-time-per-box [data-series='{point.get_attribute('data-series')}'] use"
    )
    places = [
        (float(marker.get_dom_attribute("x")), float(marker.get_dom_attribute("y"))) for marker in markers
    ]
    assert (
        pytest.approx((float(point.get_dom_attribute("cx")), float(point.get_dom_attribute("cy"))), abs=0.1)
        in places
    )
    webdriver.ActionChains(page).move_to_element(point).perform()
    readout = page.find_element("id", "readout")
    assert readout.text.startswith("cgal at 1,000 boxes: 1") and "95% interval 18" in readout.text


def test_the_arrow_keys_step_through_the_points(page):
    page.execute_script("arguments[0].focus()", find(page, "#figure-paper-figure-11 svg"))
    point = page.find_element(
        "css selector", "#figure-paper-figure-11 .point[data-readout^='paper-quadtree at 1,0']"
    )
    webdriver.ActionChains(page).move_to_element(point).send_keys(webdriver.Keys.ARROW_RIGHT).perform()
    assert page.find_element("id", "readout").text.startswith("paper-quadtree at 2,522 boxes")


def test_the_drum_moves_and_can_be_stopped(page, report):
    from PIL import Image

    assert Image.open(report / "figures" / "drum.gif").n_frames == 24
    moving, still = find(page, "#picture .moving"), find(page, "#picture .still")
    assert moving.is_displayed() and moving.get_property("naturalWidth") > 0
    find(page, "#picture button").click()
    assert still.is_displayed() and not moving.is_displayed()


@pytest.mark.parametrize("width", [760, 1000])
def test_the_verdicts_need_no_scrolling_sideways(page, width):
    page.execute_cdp_cmd(
        "Emulation.setDeviceMetricsOverride",
        {"width": width, "height": 740, "deviceScaleFactor": 1, "mobile": False},
    )
    scroller = find(page, "#table-claims .scroller")
    hidden = scroller.get_property("scrollWidth") - scroller.get_property("clientWidth")
    page.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert hidden == 0


def test_it_fits_a_phone(page):
    page.execute_cdp_cmd(
        "Emulation.setDeviceMetricsOverride",
        {"width": 360, "height": 740, "deviceScaleFactor": 1, "mobile": False},
    )
    page.execute_script("for (const each of document.querySelectorAll('details')) each.open = true")
    assert page.execute_script("return document.documentElement.scrollWidth") <= 360
    page.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
