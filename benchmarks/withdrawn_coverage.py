"""How often the 95% prediction intervals for withdrawn units hold: the table of docs/progressive.md.

python benchmarks/withdrawn_coverage.py [FAMILY ...]
"""

import sys

import numpy as np
from _progressive import SCHEMES, TRUTHS, misses

from wearout.distributions import family_named
from wearout.distributions.family import LocationScaleFamily

# Tests with one scheme share a simulation, so its error is averaged over this many seeds.
SEEDS = 10


def main(families: list[str]) -> None:
    print(f"| Family | Tests | {' | '.join(SCHEMES)} |\n|{'-|' * (2 + len(SCHEMES))}")
    for family in families:
        # Where every test needs a simulation of its own, both are fewer.
        is_shared = isinstance(family_named(family), LocationScaleFamily)
        samples, replicates = (1000, 1999) if is_shared else (100, 119)
        cells = []
        for scheme in SCHEMES.values():
            runs = [misses(family, scheme, samples, seed, replicates) for seed in range(SEEDS)]
            (below, above), plug_in = (
                100 * np.mean([run[method] for run in runs], axis=0) for method in ("calibrated", "plug_in")
            )
            cells.append(
                f"**{100 - below - above:.1f}** ({below:.1f}/{above:.1f}); {100 - plug_in.sum():.1f}"
            )
        print(f"| `{family}` | {SEEDS * samples:,} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or list(TRUTHS))
