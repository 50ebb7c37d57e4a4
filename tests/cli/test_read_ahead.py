"""The second process that fills the cache."""

import gzip
import os
import select
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from tests.support.cli import volcp
from tests.support.platforms import posix_only
from tests.support.prices import planted_prices, write_directory, write_files
from tests.support.terminal import VOLCP
from volcp_tui.prices.extract import cached_reader

pytestmark = posix_only

READ_AHEAD = """
import sys, threading
from pathlib import Path
from volcp_tui.cli import read_ahead
from volcp_tui.settings.values import Settings

read_ahead.core_count = lambda: 2
read_ahead.start_reading_ahead([Path(sys.argv[1])], Settings())
print("only the parent goes on")
for thread in set(threading.enumerate()) - {threading.current_thread()}:
    thread.join()
"""
LEAVES_IT_STUCK = """
import os, sys, time
from pathlib import Path
from volcp_tui.cli import read_ahead
from volcp_tui.prices.extract import cached_reader
from volcp_tui.settings.values import Settings

started, tell = os.pipe()
cached_reader.read_file = lambda *_: (os.write(tell, b"."), time.sleep(60), os._exit(0))
read_ahead.core_count = lambda: 2
read_ahead.start_reading_ahead([Path(sys.argv[1])], Settings())
os.read(started, 1)
"""


@pytest.fixture
def market(tmp_path):
    folder = write_directory(tmp_path / "prices", planted_prices(groups=3, size=10, days=400, factors=(3.0,)))
    return write_files(folder, {"ZZ.csv": "no prices"})


def read_ahead(folder):
    result = subprocess.run([sys.executable, "-c", READ_AHEAD, folder], capture_output=True, text=True, timeout=120)
    assert (result.stdout, result.stderr) == ("only the parent goes on\n", "")


@pytest.mark.slow
def test_the_loader_finds_every_good_file_read(market, monkeypatch):
    expected = volcp("check", market, "--no-cache").out
    read_ahead(market)
    parsed, read_file = [], cached_reader.read_file
    monkeypatch.setattr(cached_reader, "read_file", lambda file, *rest: parsed.append(file) or read_file(file, *rest))
    assert volcp("check", market).out == expected
    assert parsed == ["ZZ.csv"]


@pytest.mark.slow
def test_it_stops_once_the_files_are_known(market):
    volcp("check", market)
    write_files(market, {"AAA.csv": (market / "B00.csv").read_text()})
    read_ahead(market)
    assert len(list(Path(os.environ["XDG_CACHE_HOME"], "volcp/prices").iterdir())) == 30


@pytest.mark.slow
def test_a_command_says_the_same_with_it(market):
    result = subprocess.run([*VOLCP, "snapshot", market, "--format", "csv"], capture_output=True, text=True)
    expected = volcp("snapshot", market, "--format", "csv", "--no-cache")
    assert (result.stdout.split(), result.stderr) == (expected.out.split(), expected.err)


@pytest.mark.slow
def test_it_leaves_a_file_that_unpacks_to_a_large_one(market):
    rows = "".join(f"{date:%F},10.5,{'x' * 4000}\n" for date in pd.bdate_range("2020-01-01", periods=1100))
    write_files(market, {"ZZ.csv": gzip.compress(f"Date,Close,Remark\n{rows}".encode())})
    read_ahead(market)
    assert len(list(Path(os.environ["XDG_CACHE_HOME"], "volcp/prices").iterdir())) == 30


def test_it_ends_with_the_command_even_in_the_middle_of_a_file(market):
    witness, held_by_both = os.pipe()
    subprocess.run([sys.executable, "-c", LEAVES_IT_STUCK, market], pass_fds=[held_by_both], check=True, timeout=120)
    os.close(held_by_both)
    assert select.select([witness], [], [], 30)[0]
    assert os.read(witness, 1) == b""
    os.close(witness)
