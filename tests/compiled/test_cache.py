"""The cache of machine code, on a copy of the package that each test may edit and damage."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import volcp_tui

resource = pytest.importorskip("resource")

KERNEL = """
from volcp_tui.compiled.jit import kernel
from volcp_tui.recency import RECENT

@kernel
def recent():
    return RECENT
"""
CALL = "from volcp_tui.model.probe import recent; print(recent(), len(recent.stats.cache_hits))"


@pytest.fixture
def package(tmp_path):
    copy = tmp_path / "volcp_tui"
    shutil.copytree(Path(volcp_tui.__file__).parent, copy, ignore=shutil.ignore_patterns("__pycache__"))
    (copy / "model/probe.py").write_text(KERNEL)
    return copy


def call(package, largest_file=resource.RLIM_INFINITY):
    """The kernel's result, and whether its code came from the cache."""
    result = subprocess.run(
        [sys.executable, "-B", "-c", CALL],
        cwd=package.parent,
        env={name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file)),
        capture_output=True,
        text=True,
    )
    assert result.stderr == ""
    value, hits = result.stdout.split()
    return int(value), hits == "1"


def upgrade(package):
    """Changes another file than the kernel's, and keeps that file's size and time."""
    path = package / "recency.py"
    status = path.stat()
    path.write_text(path.read_text().replace("RECENT = 21", "RECENT = 42"))
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))


@pytest.mark.slow
def test_an_upgrade_is_compiled_afresh_even_when_the_disk_is_full(package):
    assert call(package) == (21, False)
    upgrade(package)
    assert call(package, largest_file=3000) == (42, False)
    assert call(package) == (42, False)
    assert call(package) == (42, True)


@pytest.mark.slow
def test_a_damaged_cache_is_replaced(package):
    call(package)
    for damage in (lambda data: data[: len(data) // 2], lambda data: data[:2000] + bytes(500) + data[2500:]):
        files = list(package.rglob("*.nb[ic]"))
        assert files
        for path in files:
            path.write_bytes(damage(path.read_bytes()))
        assert call(package) == (21, False)
    assert call(package) == (21, True)
