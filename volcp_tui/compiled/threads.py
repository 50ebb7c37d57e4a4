"""Spread calls that release the GIL over the cores."""

import os
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _shared_pool(process_id: int) -> ThreadPoolExecutor:
    """One for each process, since threads do not survive a fork."""
    return ThreadPoolExecutor(max(core_count() - 1, 1))


def run_parts(function: Callable[[int, int], None], parts: int) -> None:
    """Call `function(part, parts)` for every part at once. For jobs too short to start threads for."""
    others = [_shared_pool(os.getpid()).submit(function, part, parts) for part in range(1, parts)]
    function(0, parts)
    for other in others:
        other.result()


def map_threaded(
    function: Callable[[Item], Result], items: Sequence[Item], threads: int | None = None
) -> Generator[Result, None, None]:
    """Results in order. Closing the generator drops the work that has not started."""
    threads = min(threads or core_count(), len(items))
    if threads <= 1:
        yield from map(function, items)
        return
    size = max(1, min(8, len(items) // (4 * threads)))  # batches spare the threads from trading the GIL
    batches = [items[start : start + size] for start in range(0, len(items), size)]
    pool = ThreadPoolExecutor(threads)
    try:
        for results in pool.map(lambda batch: [function(item) for item in batch], batches):
            yield from results
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
