"""A kind for the tests: it needs no data, has only one stage, and fails on request."""

from typing import Literal

from wearout.analyses.kind import Kind, Options, Stage


class DiceOptions(Options):
    sides: int = 6
    fault: Literal["refuse", "crash", "kill"] | None = None


KIND = Kind(
    name="dice",
    options=DiceOptions,
    reader="wearout.data.lifetime_records",
    stages={"infer": Stage("wearout.analyses.dice.infer", reads=("sides", "fault"))},
    needs_data=False,
)
