"""The pages in Chromium."""

import shutil
from contextlib import contextmanager

import pytest
import yaml
from playwright.sync_api import sync_playwright

from tests.report.pages import DATA, FANS, HOSTILE, fleet_of, life_page
from wearout.analyses import kind_named, kind_names
from wearout.pipeline.in_process import outcome_of, read_data
from wearout.report.fleet import ROWS_SHOWN
from wearout.report.index import Entry, failure_page, index_page
from wearout.report.pages import analysis_page

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not on the PATH")

PAGES = ("index", "failure", "single", "fleet")
LONG_WORD = "x" * 120
PARTS = {f"part {n}": 5000 - 40 * n for n in range(100)}
DRIVES = {"Invented HDS723020BLA642": 900, "B": 200, "C": 9000}
GROUPS = PARTS | dict.fromkeys((*HOSTILE, LONG_WORD), 10)
# An A4 sheet within its margins, in CSS pixels.
SHEET = 672
# The tables and the lettering of plots that reach past their places.
OVERFLOWING = """() => [...document.querySelectorAll('table, svg text')].filter(part => {
  const own = part.getBoundingClientRect(), room = part.closest('.scroll, .plot').getBoundingClientRect();
  return own.width && (own.left < room.left - 2 || own.right > room.right + 2);
}).map(part => part.textContent)"""


def worked_example(name: str) -> str:
    """The page of this kind's first analysis in config.yaml, with hardly any simulation."""
    analyses = yaml.safe_load((DATA.parent / "config.yaml").read_text(encoding="utf-8"))["analyses"]
    written = next(analysis for analysis in analyses.values() if analysis["kind"] == name)
    kind, data = kind_named(written.pop("kind")), written.pop("data", None)
    quick = {"samples": 50} if kind.planner else {"replicates": 39}
    options = kind.options(**written | quick | {"title": HOSTILE[0]})
    dataset = read_data(kind, DATA.parent / data, options) if data else None
    return analysis_page(outcome_of(name, kind, options, dataset)).html


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    failed = Entry("broken", HOSTILE[0], "failed", f"{HOSTILE[1]} {LONG_WORD}", None)
    options = {"title": HOSTILE[0], "unit": HOSTILE[1], "requirement": {"b_life": 10, "at_least": 800}}
    pages = {
        "index": index_page(HOSTILE[0], [failed, Entry(LONG_WORD, None, "ok", HOSTILE[0], "met")]),
        "failure": failure_page(failed),
        "single": life_page(FANS, families=None, intervals=["wald", "likelihood"], **options).html,
        "fleet": life_page(fleet_of(GROUPS), by="part", **options).html,
        "drives": life_page(fleet_of(DRIVES), by="part", requirement={"time": 180, "reliability": 0.95}).html,
    }
    folder = tmp_path_factory.mktemp("pages")
    for name, html in pages.items():
        (folder / f"{name}.html").write_text(html, encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def opened(folder):
    """Opens a page offline, and fails if it asks for anything else or if a script goes wrong."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=CHROMIUM, args=["--disable-background-networking"]
        )

        @contextmanager
        def open_page(name, *, width=1000, **settings):
            address, requests, errors = (folder / f"{name}.html").as_uri(), [], []
            with browser.new_page(viewport={"width": width, "height": 800}, offline=True, **settings) as page:
                page.on("request", lambda request: requests.append(request.url))
                page.on("pageerror", lambda error: errors.append(error))
                page.goto(address)
                yield page
            assert (requests, errors) == ([address], [])

        yield open_page
        browser.close()


def listed(page):
    return page.locator("#groups > .fleet tbody tr:visible td:nth-child(2)").all_inner_texts()


def sort_by(page, header):
    page.locator("#groups > .fleet").get_by_role("button", name=header).click()


@pytest.mark.parametrize("name", PAGES)
def test_users_text_stays_text(opened, name):
    with opened(name) as page:
        assert page.inner_text("h1") == HOSTILE[0]
        assert page.evaluate("[window.hacked, document.images.length]") == [None, 0]


@pytest.mark.parametrize("kind", kind_names())
def test_every_kind_fits_a_phone_and_a_printed_sheet(folder, opened, kind):
    (folder / f"{kind}.html").write_text(worked_example(kind), encoding="utf-8")
    with opened(kind, width=375) as page:
        assert page.inner_text("h1") == HOSTILE[0]
        assert page.evaluate("document.documentElement.scrollWidth") == 375
        page.set_viewport_size({"width": SHEET, "height": 1000})
        page.emulate_media(media="print")
        assert page.locator("table:visible").count() == page.locator("table").count() > 0
        assert page.evaluate(OVERFLOWING) == []


def test_groups_with_hostile_names_are_listed_as_written(opened):
    with opened("fleet") as page:
        assert set(HOSTILE) <= set(listed(page))


@pytest.mark.parametrize("name", PAGES)
def test_a_phone_does_not_scroll_sideways(opened, name):
    with opened(name, width=375) as page:
        assert page.evaluate("document.documentElement.scrollWidth") == 375


@pytest.mark.parametrize("width", [375, 600, 768, 1400])
def test_no_column_of_the_fleet_table_is_cut_off(opened, width):
    with opened("drives", width=width) as page:
        table = page.locator("#groups > .fleet .scroll")
        assert table.evaluate("box => box.scrollWidth - box.clientWidth") == 0


@pytest.mark.parametrize("width", [375, 600, 1400])
def test_the_plots_lettering_is_legible_and_not_huge(opened, width):
    pixels = "texts => texts.map(text => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a)"
    with opened("single", width=width) as page:
        sizes = page.locator("svg text").evaluate_all(pixels)
    assert min(sizes) > 10.5 and max(sizes) < 16


def test_print_unfolds_every_part(opened):
    with opened("single") as page:
        assert "Likelihood ratio" not in page.inner_text("main")
        page.emulate_media(media="print")
        assert "Likelihood ratio" in page.inner_text("main")


def test_numbers_sort_as_numbers_over_all_rows(opened):
    with opened("fleet") as page:
        sort_by(page, "B10 life")
        sort_by(page, "B10 life")
        assert listed(page) == list(PARTS)[:ROWS_SHOWN]


def test_labels_sort_in_natural_order(opened):
    with opened("fleet") as page:
        sort_by(page, "Part")
        assert [label for label in listed(page) if label in PARTS][:12] == list(PARTS)[:12]


def test_search_finds_rows_that_were_not_shown(opened):
    with opened("fleet") as page:
        assert "part 1" not in listed(page)
        page.fill("#search", "PART 1")
        assert set(listed(page)) == {"part 1", *(f"part {n}" for n in range(10, 20))}


def test_all_groups_are_shown_on_request(opened):
    with opened("fleet") as page:
        page.locator("#groups > .fleet").get_by_role("button", name="Show all").click()
        assert len(listed(page)) == len(GROUPS)


def test_all_groups_are_shown_without_scripts(opened):
    with opened("fleet", java_script_enabled=False) as page:
        assert len(listed(page)) == len(GROUPS)
