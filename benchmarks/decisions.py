"""What `horizon` and `costs` add to the time of a fleet's default analysis, and to the size of its page."""

import numpy as np
from _fleets import lifetimes
from _timing import timed

from wearout.analyses.life import KIND
from wearout.pipeline.in_process import outcome_of, read_data
from wearout.pipeline.outcome import Outcome
from wearout.report.pages import analysis_page

GROUPS, TARGET = 10_000, 3
COSTS = {"planned": 1, "unplanned": 10}
ASKED = {
    "`horizon` and `costs`": {"horizon": 600, "costs": COSTS},
    "The same in 12 months": {"horizon": 600, "usage": 50, "costs": COSTS},
}


def main() -> None:
    fleet = lifetimes(np.random.default_rng(0).integers(50, 151, GROUPS))

    def analysed(**asked: object) -> Outcome:
        options = KIND.options(by="part", **asked)
        return outcome_of("fleet", KIND, options, read_data(KIND, fleet, options))

    analysed()
    plain, _ = timed(analysed, 1)
    print(f"The default analysis takes {plain:.1f} s.")
    print("| Options | Time | Times the default | Target | Page |\n|-|-|-|-|-|")
    for name, asked in ASKED.items():
        time, outcome = timed(lambda asked=asked: analysed(**asked), 1)
        size = len(analysis_page(outcome).html.encode()) / 1e6
        verdict = "" if time / plain <= TARGET else ", MISSED"
        print(
            f"| {name} | {time:.1f} s | {time / plain:.1f} | {TARGET}{verdict} | {size:.1f} MB |", flush=True
        )


if __name__ == "__main__":
    main()
