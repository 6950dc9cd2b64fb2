"""How often bounds on B1, B10 and B50 miss with few failures. Prints the tables of docs/intervals.md."""

from _designs import OTHERS, RIGHT_CENSORED, TRUTHS, misses, simulate

SAMPLES = 10_000
SAMPLES_OF_OTHER_FAMILIES = 2_000


def cell(rates) -> str:
    return ", ".join(f"{lower:.1f}/{upper:.1f}" for lower, upper in rates)


def main() -> None:
    designs = RIGHT_CENSORED | OTHERS
    for family in ("weibull", "lognormal"):
        print(f"\n| {family} | `calibrated` | One-sided (5%) | `likelihood` | `wald` |\n|-|-|-|-|-|")
        for seed, (name, design) in enumerate(designs.items()):
            data = simulate(family, design, SAMPLES, seed)
            columns = [("calibrated", 2), ("calibrated", 1), ("likelihood", 2), ("wald", 2)]
            print(
                f"| {name} | {' | '.join(cell(misses(family, data, *column)) for column in columns)} |",
                flush=True,
            )

    print("\n| Family | Worst tail of `calibrated` | Where |\n|-|-|-|")
    for family in list(TRUTHS)[2:]:
        worst = {
            name: misses(
                family, simulate(family, design, SAMPLES_OF_OTHER_FAMILIES, seed), "calibrated"
            ).max()
            for seed, (name, design) in enumerate(RIGHT_CENSORED.items())
        }
        print(f"| {family} | {max(worst.values()):.1f} | {max(worst, key=worst.get)} |", flush=True)


if __name__ == "__main__":
    main()
