"""Run one paper's config in its own folder, and set the results against the paper's printed values."""

import subprocess
import sys
from argparse import ArgumentParser
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from wearout.pipeline.config import Analysis, load_config

HERE = Path(__file__).resolve().parent
PAPERS = sorted(config.parent.name for config in HERE.glob("*/config.yaml"))
# Two sound simulations differ by more standard errors than this once in 370 values.
MOST_ERRORS = 3
_NAMES = ("model", "estimator", "quantity", "method")


def printed_values(paper: str) -> pd.DataFrame:
    """As text, since the last printed digit says how close is close enough."""
    return pd.read_csv(HERE / paper / "printed.csv", dtype=str, keep_default_na=False)


def compared(printed: pd.DataFrame, results: pd.DataFrame, samples: int = 0) -> pd.DataFrame:
    """The printed values of one analysis, each with ours and a verdict. `samples` is the size of a study."""
    groups = dict(list(results.groupby(results["group"].fillna(""))))
    found = [_judged(entry, _row_of(entry, groups), samples) for entry in printed.to_dict("records")]
    return printed.join(pd.DataFrame(found, index=printed.index))


def summary(comparison: pd.DataFrame) -> pd.DataFrame:
    """By table. Where only chance separates two simulations, the root mean square of z is near 1."""
    counts = pd.crosstab(comparison["source"], comparison["verdict"])
    counts = counts.reindex(index=comparison["source"].unique(), columns=["agrees", "explained", "differs"])
    squares = comparison["z"].where(comparison["note"] == "") ** 2
    spread = np.sqrt(squares.groupby(comparison["source"]).mean())
    return counts.fillna(0).astype(int).assign(rms_z=spread.round(2)).rename_axis(index=None, columns=None)


def _row_of(entry: Mapping[Any, str], groups: Mapping[Any, pd.DataFrame]) -> pd.Series:
    """A name that is left empty matches any, but the rows that match must agree."""
    rows = groups[entry["group"]]
    matches = [rows[name].to_numpy() == entry[name] for name in _NAMES if entry[name]]
    if entry["at"]:
        matches.append(np.isclose(rows["at"], float(entry["at"])))
    rows = rows[np.all(matches, axis=0)]
    if rows[entry["column"] or "estimate"].nunique() != 1:
        raise LookupError(f"printed.csv: {len(rows)} rows of results.csv, without one value, match {entry}.")
    return rows.iloc[0]


def _judged(entry: Mapping[Any, str], row: pd.Series, samples: int) -> dict[str, Any]:
    factor = float(entry["factor"] or 1)
    ours = factor * row[entry["column"] or "estimate"]
    gap = ours - float(entry["printed"])
    # A whole unit, since some papers cut their digits off.
    last_digit = 10.0 ** int(Decimal(entry["printed"]).as_tuple().exponent)
    if entry["samples"]:
        # From the limits, which have a width even where every sample agreed. The paper's error is
        # taken to be what ours would be with its number of samples.
        our_error = factor * (row["upper"] - row["lower"]) / (2 * 1.96)
        z = gap / np.sqrt(our_error**2 * (1 + samples / int(entry["samples"])) + last_digit**2 / 12)
        agrees = abs(z) <= MOST_ERRORS
    else:
        z, agrees = np.nan, abs(gap) <= float(entry["tolerance"] or last_digit)
    verdict = "agrees" if agrees else "explained" if entry["note"] else "differs"
    return {"recomputed": ours, "z": z, "verdict": verdict}


def _compare_reports(paper: str, analyses: tuple[Analysis, ...]) -> None:
    reports, printed = HERE / paper / "reports", printed_values(paper)
    comparison = pd.concat(
        compared(
            printed[printed["analysis"] == analysis.name],
            pd.read_csv(reports / analysis.name / "results.csv", dtype={"group": str}),
            getattr(analysis.options, "samples", 0),
        )
        for analysis in analyses
        if analysis.name in set(printed["analysis"])
    ).sort_index()
    comparison.to_csv(reports / "comparison.csv", index=False)
    print(f"\n{summary(comparison).to_string(na_rep='')}\nEvery value: {reports / 'comparison.csv'}")


def main() -> int:
    parser = ArgumentParser(description=__doc__, epilog="Other flags go to Snakemake.", allow_abbrev=False)
    parser.add_argument("paper", choices=PAPERS)
    parser.add_argument("--full", action="store_true", help="simulate at the paper's size")
    parser.add_argument("--outside-data", action="store_true", help="add the analyses of outside_data.yaml")
    given, flags = parser.parse_known_args()

    folder = HERE / given.paper
    wanted = {"config.yaml": True, "full.yaml": given.full, "outside_data.yaml": given.outside_data}
    # A paper without a full.yaml is at full size already.
    configs = [folder / name for name, is_wanted in wanted.items() if is_wanted and (folder / name).exists()]
    command = [sys.executable, "-m", "snakemake", "--directory", folder, "--configfile", *configs]
    status = subprocess.run([*command, "--snakefile", "Snakefile", *flags], cwd=HERE.parents[1]).returncode
    if status == 0 and (folder / "printed.csv").exists() and not {"-n", "--dry-run"} & set(flags):
        _compare_reports(given.paper, load_config(configs).analyses)
    return status


if __name__ == "__main__":
    sys.exit(main())
