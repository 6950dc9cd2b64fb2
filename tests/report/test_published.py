import csv
import subprocess
import sys

from tests.report.pages import fleet_of

CONFIG = "analyses: {parts: {kind: life, data: parts.csv, by: part}}"


def test_a_label_that_starts_with_an_equals_sign_is_defused_in_results_csv(tmp_path):
    fleet_of({"=1+1": 10, "plain": 20}).to_csv(tmp_path / "parts.csv", index=False)
    (tmp_path / "config.yaml").write_text(CONFIG)
    subprocess.run([sys.executable, "-m", "wearout", "run", "--cores", "1"], cwd=tmp_path, check=True)
    with (tmp_path / "reports" / "parts" / "results.csv").open(encoding="utf-8", newline="") as file:
        assert {row["group"] for row in csv.DictReader(file)} == {"'=1+1", "plain"}
