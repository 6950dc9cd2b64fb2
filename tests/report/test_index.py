import subprocess
import sys

from tests.report.pages import text_of
from wearout.report.index import Entry, failure_page, index_page

FAILED = Entry("pumps", None, "failed", 'pumps.csv, row 3: "<b>" is not a number.', None)


def test_the_index_gives_each_answer_with_its_verdict_and_change():
    entry = Entry("fans", "Generator fans", "ok", "10% fail by 3,100 hours.", "not met", "Was undecided.")
    text = text_of(index_page("Review", [entry]))
    assert text.endswith("Generator fans not met 10% fail by 3,100 hours. Was undecided.")


def test_a_failure_is_shown_as_it_was_worded():
    assert FAILED.message in text_of(index_page("Review", [FAILED]))
    assert FAILED.message in text_of(failure_page(FAILED))


def test_a_name_is_quoted_in_its_link():
    assert 'href="./lot%20%237/index.html"' in index_page("Review", [Entry("lot #7", None, "ok", "", None)])


def test_the_index_loads_no_heavy_library():
    code = "import sys, wearout.report.index; print(*{'numpy', 'pandas', 'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""
