"""Spread calls that release the GIL over the cores."""

import os
from collections.abc import Callable, Generator, Sequence
from concurrent import futures
from functools import cache, partial
from typing import TypeVar

from volcp_tui.compiled.cores import core_count

Item = TypeVar("Item")
Result = TypeVar("Result")

_LARGEST_BATCH = 8
"""Items go to the threads in batches, which spares them from trading the GIL."""
_LEAST_BATCHES_PER_THREAD = 4


class Pool:
    """It raises nothing once the main script has ended, when Python refuses both new pools and new work."""

    def __init__(self, threads: int) -> None:
        self._executor: futures.Executor | None
        try:
            self._executor = futures.ThreadPoolExecutor(threads)
        except RuntimeError:
            self._executor = None

    def start(self, job: Callable[[], Result]) -> Callable[[], Result]:
        """Returns a function that waits for the job's result, or runs the job if it was refused."""
        if self._executor is None:
            return job
        try:
            return self._executor.submit(job).result
        except RuntimeError:
            return job

    def drop_waiting_jobs(self) -> None:
        if self._executor is not None:
            self._executor.shutdown(wait=False, cancel_futures=True)


@cache
def _shared_pool(process_id: int) -> Pool:
    """One for each process, since threads do not survive a fork."""
    return Pool(max(core_count() - 1, 1))


def run_parts(function: Callable[[int, int], None], parts: int) -> None:
    """Call `function(part, parts)` for every part at once. It suits jobs too short to start threads for."""
    pool = _shared_pool(os.getpid())
    waits = [pool.start(partial(function, part, parts)) for part in range(1, parts)]
    function(0, parts)
    for wait in waits:
        wait()


def map_threaded(
    function: Callable[[Item], Result], items: Sequence[Item], threads: int | None = None
) -> Generator[Result, None, None]:
    """The results, in order. Closing the generator drops the work that has not started."""
    threads = min(threads or core_count(), len(items))
    if threads <= 1:
        yield from map(function, items)
        return

    size = len(items) // (_LEAST_BATCHES_PER_THREAD * threads)
    size = min(max(size, 1), _LARGEST_BATCH)

    def run_batch(start: int) -> list[Result]:
        return [function(item) for item in items[start : start + size]]

    pool = Pool(threads)
    try:
        waits = [pool.start(partial(run_batch, start)) for start in range(0, len(items), size)]
        waits.reverse()
        while waits:
            yield from waits.pop()()  # popped, so that results which were handed on can be freed
    finally:
        pool.drop_waiting_jobs()
