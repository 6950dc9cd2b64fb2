"""The Markdown pages, taken apart into code blocks, links and anchors."""

import re
from dataclasses import dataclass
from pathlib import Path

from tests.field import ROOT

_FENCED = re.compile(r"^```(\w*)\n(.*?)^```$", re.M | re.S)
# A block whose first line is such a comment is a file for the reader to write, or to add to.
_FILE_COMMENT = re.compile(r"# (?P<path>[\w/]+\.\w+)(?P<appended>, at the end)?\n")


@dataclass(frozen=True)
class Block:
    language: str
    text: str
    path: str | None
    appended: bool


@dataclass(frozen=True)
class Page:
    name: str

    @property
    def path(self) -> Path:
        return ROOT / self.name

    @property
    def prose(self) -> str:
        return _FENCED.sub("", self.path.read_text(encoding="utf-8"))

    def blocks(self, language: str | None = None) -> list[Block]:
        found = []
        for marked, text in _FENCED.findall(self.path.read_text(encoding="utf-8")):
            if file := _FILE_COMMENT.match(text):
                found.append(Block(marked, text[file.end() :], file["path"], bool(file["appended"])))
            else:
                found.append(Block(marked, text, None, False))
        return [block for block in found if language in (None, block.language)]

    def headings(self, marks: str = "#+") -> list[str]:
        return re.findall(rf"^{marks} (.+)$", self.prose, re.M)

    def anchors(self) -> set[str]:
        """As GitHub makes them."""
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in self.headings()}

    def links(self) -> list[tuple[Path, str]]:
        """The file and anchor of each link within the checkout."""
        targets = re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", self.prose)
        return [((self.path.parent / file).resolve() if file else self.path, at) for file, at in targets]


PAGES = [
    Page(str(path.relative_to(ROOT)))
    for pattern in ("README.md", "docs/*.md", "data/*.md", "examples/*/*.md")
    for path in sorted(ROOT.glob(pattern))
]
TUTORIAL, EXTENDING = Page("docs/tutorial.md"), Page("docs/extending.md")
