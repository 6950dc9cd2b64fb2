"""Times taken side by side, and the table that prints their ratios."""

from collections.abc import Callable
from time import process_time
from typing import TypeVar

Answer = TypeVar("Answer")


def timed(work: Callable[[], Answer], repeats: int = 5) -> tuple[float, Answer]:
    """The least processor time, and the answer."""
    times = []
    for _ in range(repeats):
        start = process_time()
        answer = work()
        times.append(process_time() - start)
    return min(times), answer


def print_heading() -> None:
    print("| Work | wearout | Peer | Times as fast | Target | Answers differ by |\n|-|-|-|-|-|-|")


def print_ratio(work: str, peer: str, times: tuple[float, float], target: float, difference: float) -> None:
    ours, theirs = times
    verdict = "" if theirs / ours >= target else ", MISSED"
    print(
        f"| {work} | {1000 * ours:,.1f} ms | {peer} | {theirs / ours:,.1f} | {target:g}{verdict} "
        f"| {difference:.0e} |",
        flush=True,
    )
