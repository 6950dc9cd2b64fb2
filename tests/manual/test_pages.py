"""The manual's links lead somewhere, its snippets work, and it leaves nothing out."""

import re
import textwrap

import pytest

from tests.field import ROOT
from tests.manual.pages import EXTENDING, PAGES, Page
from wearout.analyses import kind_names
from wearout.pipeline.config import load_config

SECTIONS = ["Input", "Method", "Accuracy", "Limits", "Rows"]


def each_page(language=None):
    # The extending page's snippets need its new code, so its walkthrough runs them.
    pages = [page for page in PAGES if not language or (page.blocks(language) and page != EXTENDING)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@each_page()
def test_every_link_leads_to_a_file_and_a_heading(page):
    def leads_somewhere(file, anchor):
        return file.exists() and (not anchor or anchor in Page(str(file)).anchors())

    assert [link for link in page.links() if not leads_somewhere(*link)] == []


@each_page("yaml")
def test_every_yaml_block_is_a_valid_config_or_adds_to_the_last_one(page, tmp_path):
    whole, amendment = tmp_path / "config.yaml", tmp_path / "amendment.yaml"
    name = None
    for block in page.blocks("yaml"):
        if block.appended:
            whole.write_text(whole.read_text("utf-8") + block.text, "utf-8")
        elif "analyses:" in block.text:
            whole.write_text(block.text, "utf-8")
        else:
            options = textwrap.indent(textwrap.dedent(block.text), "    ")
            amendment.write_text(f"analyses:\n  {name}:\n{options}", "utf-8")
            load_config([whole, amendment])
            continue
        analyses = load_config([whole]).analyses
        name = analyses[-1].name
        named = [file for analysis in analyses for file in analysis.data if "*" not in file]
        assert [file for file in named if not (ROOT / file).exists()] == []


@each_page("python")
def test_every_python_block_runs(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    for block in page.blocks("python"):
        exec(compile(block.text, page.name, "exec"), names)


@pytest.mark.parametrize("kind", kind_names())
def test_each_kind_has_a_page_with_the_same_sections(kind):
    page = Page(f"docs/{kind}.md")
    assert page.headings("##") == SECTIONS
    assert (page.path, "") in Page("docs/kinds.md").links()


def test_the_worked_example_has_every_kind():
    assert {analysis.kind.name for analysis in load_config([ROOT / "config.yaml"]).analyses} == {
        *kind_names()
    }


def test_the_readme_links_to_every_page():
    linked = {file for file, _ in Page("README.md").links()}
    assert set(ROOT.glob("docs/*.md")) - linked == set()


def test_every_data_file_that_is_named_has_its_source():
    texts = [path.read_text("utf-8") for path in (ROOT / "config.yaml", *(page.path for page in PAGES))]
    named = {name for text in texts for name in re.findall(r"\bdata/([\w-]+\.(?:csv|xlsx))", text)}
    sources = Page("data/README.md").prose
    assert [name for name in named if (ROOT / "data" / name).exists() and f"`{name}`" not in sources] == []
