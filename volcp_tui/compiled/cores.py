"""How many cores this process may keep busy."""

import math
import os
from functools import cache
from pathlib import Path, PurePosixPath


@cache
def core_count() -> int:
    return usable_cores(Path("/sys/fs/cgroup"), Path("/proc/self/cgroup"))


def usable_cores(cgroup_root: Path, membership_file: Path) -> int:
    """The cores that it may run on, or fewer if a container's CPU quota would throttle that many threads."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for cgroup in _own_cgroups(membership_file):
        version_1 = cgroup_root / "cpu" / cgroup
        quotas = (
            _quota(cgroup_root / cgroup / "cpu.max"),
            _quota(version_1 / "cpu.cfs_quota_us", version_1 / "cpu.cfs_period_us"),
        )
        cores = min(cores, *(quota or cores for quota in quotas))
    return cores


def _own_cgroups(membership_file: Path) -> set[PurePosixPath]:
    """This process's control groups and all those above them, any of which may set a quota."""
    cgroups = {PurePosixPath()}
    try:
        lines = membership_file.read_text(errors="replace").splitlines()
    except OSError:
        return cgroups
    for line in lines:
        cgroup = PurePosixPath(line.partition(":/")[2])
        cgroups.update([cgroup, *cgroup.parents])
    return cgroups


def _quota(*files: Path) -> int | None:
    """The cores allowed by files that hold a quota and a period. No limit is written as "max" or -1."""
    try:
        words = " ".join(file.read_text() for file in files).split()
        quota, period = map(int, words)
    except (OSError, ValueError):
        return None
    return math.ceil(quota / period) if quota > 0 and period > 0 else None
