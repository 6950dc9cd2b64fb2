"""How far a long simulation has come, and how long is left."""

import sys
from collections.abc import Callable
from time import monotonic

# Work that ends sooner than this says nothing.
SECONDS_BETWEEN_LINES = 10.0


class Progress:
    def __init__(self, clock: Callable[[], float] = monotonic) -> None:
        self._clock = clock
        self._started = self._spoke = self._advanced = clock()
        self._samples = self._samples_done = 0
        self._cost = self._cost_done = 0.0

    def expect(self, samples: int, cost: float) -> None:
        if not self._samples:
            self._started = self._spoke = self._advanced = self._clock()
        self._samples += samples
        self._cost += cost

    def advance(self, samples: int, cost: float) -> None:
        self._samples_done += samples
        self._cost_done += cost
        self._advanced = self._clock()

    def show(self) -> None:
        """Print a line, if there is news and the last one is some time ago."""
        if self._advanced - self._spoke < SECONDS_BETWEEN_LINES or self._samples_done == self._samples:
            return
        self._spoke = self._advanced
        left = (self._advanced - self._started) * (self._cost / self._cost_done - 1)
        done = f"{self._samples_done:,} of {self._samples:,}"
        print(f"Simulated {done} samples; about {_duration(left)} left.", file=sys.stderr, flush=True)


def _duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(5, 5 * round(seconds / 5))} seconds"
    return f"{seconds / 60:.0f} minutes" if seconds < 5400 else f"{seconds / 3600:,.1f} hours"
