"""Timing and reporting for the benchmarks."""

import os
import re
import statistics
import time
from pathlib import Path


class Effort:
    is_quick = False

    def count(self, full, quick):
        return quick if self.is_quick else full


EFFORT = Effort()


def seconds(function):
    start = time.perf_counter()
    function()
    return time.perf_counter() - start


def medians(*functions, repeats=7):
    """Taken in turns after one warm-up, so that a busy moment hits all alike."""
    rounds = [[seconds(function) for function in functions] for _ in range(repeats + 1)][1:]
    return [statistics.median(column) for column in zip(*rounds, strict=True)]


def duration(value):
    return f"{value:.2f} s" if value >= 1 else f"{1000 * value:.3g} ms"


def report(what, figure):
    print(f"  {what:<56}{figure}", flush=True)


def report_ratio(what, first, second):
    report(what, f"{first / second:.2f} x  ({duration(first)} / {duration(second)})")


def peak_megabytes(pid):
    """Of a process and its children. Linux only."""
    tasks = Path(f"/proc/{pid}/task").glob("*/children")
    children = [int(child) for task in tasks for child in task.read_text().split()]
    own = int(re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) * 1024 / 1e6
    return own + sum(map(peak_megabytes, children))


def cpu_seconds(pid):
    """All that a process has used so far. Linux only."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
