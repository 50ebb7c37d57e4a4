import io
import os
import subprocess
import sys
import threading

import pytest

from tests.support.cli import volcp
from tests.support.platforms import posix_only
from tests.support.prices import GOOD, contents, load, write_files
from volcp_tui import Replay
from volcp_tui.prices import limits


def test_what_is_not_prices_is_passed_over(tmp_path):
    others = [".hidden.csv", ".git/x.csv", "~$book.xlsx", "README.txt", "volcp.toml", "volcp-snapshot.csv", "plot.py"]
    write_files(
        tmp_path, dict.fromkeys(others, "#") | {"x.csv": GOOD, "names.csv": "Symbol;Sector;Name\nx;Tech;Ex, Inc"}
    )
    dataset = load(tmp_path, tmp_path / "x.csv", labels=tmp_path / "names.csv")
    assert dataset.notes == ()
    assert (dataset.labels["X"].name, dataset.labels["X"].sector) == ("Ex, Inc", "Tech")


PRICES = {"2024-01-02": 10, "2024-01-03": 10.1, "2024-01-04": 10.2}


@pytest.fixture
def piped_in(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(GOOD.encode())))


@posix_only
@pytest.mark.parametrize("path", ["-", "/dev/stdin"])
def test_a_command_reads_standard_input(piped_in, path):
    result = volcp("check", path)
    assert result.code == 0
    assert "STDIN" in result.out


def test_python_reads_standard_input(piped_in):
    assert Replay.from_path("-").tickers == ["STDIN"]


@posix_only
def test_a_named_pipe_is_read_if_it_is_named_itself(tmp_path):
    os.mkfifo(tmp_path / "abc.csv")
    threading.Thread(target=(tmp_path / "abc.csv").write_text, args=[GOOD], daemon=True).start()
    assert contents(load(tmp_path / "abc.csv")) == {"ABC": PRICES}


def test_a_pipe_has_the_size_limit_of_a_file(piped_in, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 20)
    assert "larger than the limit" in volcp("snapshot", "-").err


def test_the_app_refuses_a_pipe():
    result = volcp("-")
    assert result.code == 2
    assert "the app cannot read a pipe" in result.err


@posix_only
def test_the_output_may_not_replace_a_file_that_is_redirected_in(tmp_path):
    prices = tmp_path / "in.csv"
    prices.write_text(GOOD)
    with prices.open() as stream:
        command = [sys.executable, "-m", "volcp_tui", "check", "-", "--output", prices]
        result = subprocess.run(command, stdin=stream, capture_output=True, text=True, check=False)
    assert "is one of the input files" in result.stderr
    assert prices.read_text() == GOOD
