import re
from dataclasses import replace

import pytest
from markupsafe import Markup

from tests.report.pages import FANS, life_outcome
from wearout.report.pages import analysis_page


@pytest.fixture(scope="module")
def fans():
    return life_outcome(FANS)


def test_a_page_is_the_same_bytes_every_time(fans):
    assert analysis_page(fans) == analysis_page(fans)


def test_no_id_is_used_twice(fans):
    ids = re.findall(r' id="([^"]+)"', analysis_page(fans).html)
    assert len(ids) == len(set(ids)) > 0


def test_the_parts_come_in_the_order_of_their_importance(fans):
    reading = replace(fans.dataset.reading, warnings=("Exported twice.",))
    outcome = replace(fans, dataset=replace(fans.dataset, reading=reading))
    html = analysis_page(outcome, Markup("<h2>What changed</h2>")).html
    parts = ["10% of units", "Exported twice.", "<h2>What changed", "<svg", "Caveats", "<table", "was read"]
    places = [html.index(part) for part in [*parts, fans.data_version]]
    assert places == sorted(places)
