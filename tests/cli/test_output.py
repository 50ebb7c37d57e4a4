"""Where --output writes, and what it never destroys."""

import csv
import io
import json
import os
import subprocess
import tomllib

import pytest

from tests.support.cli import volcp
from tests.support.platforms import linux_only, posix_only
from tests.support.prices import write_files
from tests.support.terminal import VOLCP

SETTINGS = "# Our desk's choices\ncut = 5  # fine\nduration-shape = 1.0\n"


def assert_refused(target, *words):
    before = target.read_bytes()
    result = volcp(*words, "--output", target)
    assert (result.code, target.read_bytes()) == (2, before)
    assert str(target) in result.err


def test_the_format_goes_by_the_extension(folder, tmp_path):
    assert volcp("snapshot", folder, "--output", tmp_path / "out.json").out == ""
    assert json.loads((tmp_path / "out.json").read_text())["schema"] == 1


@pytest.mark.parametrize("command", ["snapshot", "check", "calibrate"])
@pytest.mark.parametrize("name", ["A00.csv", "odd.csv", "names.txt"])
def test_an_input_is_never_replaced_even_if_it_was_skipped(folder, command, name):
    write_files(folder, {"odd.csv": "Date,Open\n2024-01-02,1\n", "names.txt": "A00,Alder,Timber\n"})
    assert_refused(folder / name, command, folder, "--labels", folder / "names.txt", "--tickers", "B00")


@posix_only
@pytest.mark.parametrize("command", ["snapshot", "distances", "history", "events", "check", "score"])
def test_a_settings_file_is_never_replaced_by_a_table(folder, tmp_path, command):
    write_files(tmp_path, {"prices/volcp.toml": SETTINGS, "desk.conf": SETTINGS, "other.toml": SETTINGS})
    (tmp_path / "link").symlink_to(folder / "volcp.toml")
    for name in ("prices/volcp.toml", "desk.conf", "other.toml", "link"):
        assert_refused(tmp_path / name, command, folder, "--config", tmp_path / "desk.conf")


def test_a_table_is_never_saved_as_the_folders_settings_file(folder):
    assert volcp("snapshot", folder, "--output", folder / "volcp.toml").code == 2
    assert not (folder / "volcp.toml").exists()


@pytest.mark.parametrize("name", ["prices/volcp.toml", "desk.conf"])
def test_calibrate_keeps_a_settings_files_other_keys_and_comments(folder, tmp_path, name):
    target = write_files(tmp_path, {name: SETTINGS}) / name
    for hazard in (0.004, 0.005):
        assert volcp("calibrate", folder, "--tickers", "A00", "--hazard", hazard, "--output", target).code == 0
    text = target.read_text()
    values = tomllib.loads(text)
    assert (values["cut"], values["hazard"], "duration-shape" in values) == (5, 0.005, False)
    assert [text.count(comment) for comment in ("# Our desk's choices", "# fine", "# Fitted")] == [1, 1, 1]


def test_calibrate_leaves_a_settings_file_that_it_cannot_read(folder, tmp_path):
    assert_refused(write_files(tmp_path, {"prior.toml": "cut = = 5"}) / "prior.toml", "calibrate", folder)


@posix_only
def test_a_read_only_file_is_not_replaced(folder, tmp_path):
    target = write_files(tmp_path, {"signed.csv": "kept"}) / "signed.csv"
    target.chmod(0o444)
    assert_refused(target, "snapshot", folder)


@linux_only
@pytest.mark.parametrize(
    ("target", "descriptor"), [("/dev/fd/1", 1), ("/dev/stderr", 2), ("/proc/self/fd/7", 7), ("link", 1), ("log", 1)]
)
@pytest.mark.many_cases
def test_an_open_log_is_added_to(folder, tmp_path, target, descriptor):
    (tmp_path / "link").symlink_to("/dev/stdout")
    script = f'{{ echo before >&{descriptor}; "$@"; echo after >&{descriptor}; }} {descriptor}>log'
    words = [*VOLCP, "check", folder, "--output", target]
    subprocess.run(["sh", "-c", script, "sh", *words], cwd=tmp_path, check=True)
    lines = (tmp_path / "log").read_text().splitlines()
    assert (lines[0], lines[1], lines[-1]) == ("before", "12 series", "after")


@pytest.mark.parametrize(("words", "encoding"), [("distances", "latin-1"), ("check --format json", "utf-16")])
@pytest.mark.many_cases
def test_piped_data_is_utf8_whatever_the_locale(prices, tmp_path, words, encoding):
    prices[["A00", "A01"]].set_axis(["Nestlé", "東京"], axis=1).to_csv(tmp_path / "wide.csv", index_label="Date")
    command = [*VOLCP, *words.split(), tmp_path]
    text = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": encoding}).decode()
    if words == "distances":
        assert text.splitlines()[0] == "ticker,Nestlé,東京"
    else:
        assert [series["ticker"] for series in json.loads(text)["series"]] == ["Nestlé", "東京"]


@pytest.mark.parametrize("words", ["snapshot --format csv", "distances", "history --start 2021-07"])
def test_no_ticker_can_run_as_a_spreadsheet_formula(prices, tmp_path, words):
    formulas = ["=CMD()", "+SUM(A1)", "-2+CMD()", "@SUM(A1)"]
    long = prices.iloc[:, :4].set_axis(formulas, axis=1).stack().rename_axis(["Date", "Ticker"])
    long.rename("Adj Close").to_csv(tmp_path / "long.csv")
    cells = {cell for row in csv.reader(io.StringIO(volcp(*words.split(), tmp_path).out)) for cell in row}
    assert {cell for cell in cells if "(" in cell} == {"'" + formula for formula in formulas}
