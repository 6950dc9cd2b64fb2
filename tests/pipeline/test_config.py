from pathlib import Path

import pytest

from tests.field import ROOT
from wearout import InputError
from wearout.pipeline.config import checked_config, load_config


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def load(text, **overrides):
        Path("config.yaml").write_text(text)
        return load_config(overrides=overrides)

    return load


def fans(options):
    return f"analyses:\n  fans: {{kind: life, data: a.csv, {options}}}"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("b_life: 10", 'fans: unknown option "b_life". Did you mean "b_lives"?'),
        ("dta: b.csv", 'fans: unknown option "dta". Did you mean "data"?'),
        (
            "requirement: {b_life: 10, atleast: 1}",
            'fans.requirement: unknown option "atleast". Did you mean "at_least"?',
        ),
        ("families: [weibul]", 'fans.families: unknown family "weibul". Did you mean "weibull"?'),
        ("intervals: walt", 'fans.intervals: unknown value "walt". Did you mean "wald"?'),
        ("confidence: 95", 'fans.confidence: "95" should be less than or equal to 0.9999.'),
        ("times: [soon]", 'fans.times: "soon" should be a number.'),
        ("replicates: 99.5", 'fans.replicates: "99.5" should be a whole number.'),
        ("families: []", "fans.families: give at least one."),
        ("requirement: 1500", 'fans.requirement: "1500" should be a set of "name: value" entries.'),
    ],
)
def test_a_mistaken_option_is_named_with_its_cure(load, options, message):
    with pytest.raises(InputError) as refusal:
        load(fans(options))
    assert str(refusal.value) == f"config.yaml, analyses.{message}"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", 'config.yaml: "analyses" is missing.'),
        ("- a", "config.yaml: this should be a set of"),
        ("analysis: {}", 'unknown option "analysis". Did you mean "analyses"?'),
        ("analyses:\n  fans:", 'analyses.fans: "kind" is missing.'),
        ("analyses: {fans: {kind: lfe}}", 'unknown kind "lfe". Did you mean "life"?'),
        ("analyses: {fans: {kind: life}}", 'analyses.fans: "data" is missing.'),
        ("analyses:\n  fans: {}\n  fans: {}", 'config.yaml, line 3: "fans" is already given on line 2.'),
        ("analyses:\n\tfans: {}", "config.yaml, line 2: "),
        ("analyses: !!python/object/apply:os.getcwd []", "config.yaml, line 1: "),
        ("[" * 5000, "nested too deeply"),
    ],
    ids=range(10),
)
def test_a_malformed_config_is_explained(load, text, message):
    with pytest.raises(InputError) as refusal:
        load(text)
    assert message in str(refusal.value)


def test_every_analysis_mistake_is_given_at_once(load):
    with pytest.raises(InputError, match=r"(?s)analyses\.a.*analyses\.b"):
        load("analyses: {a: {kind: lfe}, b: {kind: life}}")


@pytest.mark.parametrize(
    "name", ["../x", "a/b", "..", ".a", "a;ls", "$(ls)", "-rf", "a\n", "", "x" * 61, "index.html"]
)
def test_a_name_that_is_no_plain_folder_is_refused(name):
    with pytest.raises(InputError, match=r"cannot name a folder|would overwrite"):
        checked_config({"analyses": {name: {"kind": "life", "data": "a.csv"}}}, "config.yaml")


def test_names_that_differ_only_in_case_are_refused(load):
    with pytest.raises(InputError, match='"Fans" would overwrite reports/fans'):
        load("analyses: {fans: &same {kind: life, data: a.csv}, Fans: *same}")


@pytest.mark.parametrize("name", ["Lüfter 2", "2024", "fan-v1.2"])
def test_ordinary_names_are_kept(load, name):
    assert load(f"analyses: {{{name}: {{kind: life, data: a.csv}}}}").analyses[0].name == name


def test_labels_stay_as_typed_and_exponents_are_numbers(load):
    options = load(fans("where: {site: [no, 007, 1:30]}, times: 1e-5, residuals: no")).analyses[0].options
    assert (options.where, options.times, options.residuals) == (
        {"site": ("no", "007", "1:30")},
        (1e-5,),
        False,
    )


def test_analyses_can_share_options_through_an_anchor(load):
    config = load("analyses:\n  a: &a {kind: life, data: a.csv, unit: km}\n  b: {<<: *a, data: b.csv}")
    assert (config.analyses[1].data, config.analyses[1].options.unit) == (("b.csv",), "km")


def test_an_analysis_takes_the_top_level_seed_unless_it_has_its_own(load):
    config = load("seed: 5\nanalyses: {a: {kind: life, data: a}, b: {kind: life, data: a, seed: 6}}")
    assert [analysis.options.seed for analysis in config.analyses] == [5, 6]


def test_the_command_line_overrides_the_file(load):
    assert load(fans("unit: km"), seed=9).analyses[0].options.seed == 9


def test_the_recorded_form_of_a_config_reads_back_the_same(load):
    for config in (
        load_config([ROOT / "config.yaml"]),
        load(fans("as_of: 2024-01-31, statuses: {failed: 1}")),
    ):
        assert checked_config(config.as_written(), "history").analyses == config.analyses


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_config_is_read_as_windows_saves_it(load, encoding):
    Path("config.yaml").write_text(f"title: Lüfter\xa02\n{fans('unit: km')}", encoding, newline="\r\n")
    assert load_config().settings.title == "Lüfter\xa02"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("title: Lüfter".encode("cp1252"), "line 3: a character here is not UTF-8"),
        ("seed:\xa02".encode(), "line 3: there is a no-break space"),
        ("\xa0\xa0more: {kind: life}".encode(), "line 3: there is a no-break space"),
    ],
)
def test_a_character_that_cannot_be_seen_to_be_wrong_is_named_by_line(load, line, message):
    Path("config.yaml").write_bytes(fans("unit: km").encode() + b"\n" + line)
    with pytest.raises(InputError, match=message):
        load_config()


def test_a_label_that_looks_like_a_decimal_stays_as_typed(load):
    analysis = load(fans("where: {release: [1.10, 1e5]}, times: 1.10")).analyses[0]
    assert analysis.as_written()["where"] == {"release": ["1.10", "1e5"]}
    assert str(analysis.options.times) == "(1.1,)"


@pytest.mark.parametrize("typed", [r"data\new.csv", r"'data\new.csv'", r'"data\new.csv"', r'"data\\new.csv"'])
def test_a_windows_path_is_taken_as_typed_in_any_quotes(load, typed):
    assert load(f"analyses:\n  a:\n    kind: life\n    data: {typed}").analyses[0].data == (r"data\new.csv",)


@pytest.mark.parametrize("value", ["9" * 5000, "!!int x", "!!timestamp x", "!!bool x"], ids=range(4))
def test_a_value_that_yaml_cannot_build_is_named_by_line(load, value):
    with pytest.raises(InputError, match="line 1: this value cannot be read"):
        load(f"seed: {value}")


@pytest.mark.parametrize("typed", ["2024-06-30", "30/06/2024", "6/30/24", "30 Jun 2024", "20240630"])
def test_as_of_takes_any_spelling_that_has_one_meaning(load, typed):
    assert load(fans(f"as_of: {typed}")).analyses[0].as_written()["as_of"] == "2024-06-30"
    with pytest.raises(InputError, match="day or the month first"):
        load(fans("as_of: 01/02/2024"))
