"""Outside data with right answers, read in place from beside the checkout."""

import json
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
FIELD = ROOT.parent / "shared" / "data" / "field"
EXPECTED = json.loads((FIELD / "expected.json").read_text()) if FIELD.is_dir() else {}

needs_field_data = pytest.mark.skipif(
    not EXPECTED, reason="the outside data in ../shared/data/field is absent"
)
