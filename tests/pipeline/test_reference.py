import runpy

import jsonschema
import pytest
import yaml

from tests.field import ROOT

REFERENCE = runpy.run_path(str(ROOT / "workflow" / "reference.py"))


def test_the_option_reference_and_the_schema_are_current():
    for path, text in REFERENCE["generated"]().items():
        assert path.read_text(encoding="utf-8") == text, 'Run "make reference".'


def test_the_example_config_fits_the_schema():
    validator = jsonschema.Draft202012Validator(REFERENCE["config_schema"]())
    assert not list(validator.iter_errors(yaml.safe_load((ROOT / "config.yaml").read_text())))


def test_the_schema_refuses_a_misspelt_option():
    config = {"analyses": {"fans": {"kind": "life", "data": "a.csv", "b_life": 10}}}
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(config, REFERENCE["config_schema"]())
