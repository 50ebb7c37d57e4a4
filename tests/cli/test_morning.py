import datetime as dt
import json
import os
import sys

import pandas as pd
import pytest
from markdown_it import MarkdownIt

from tests.support.cli import volcp
from tests.support.platforms import linux_only
from tests.support.prices import SHOCK, write_directory, write_files
from volcp_tui.cli.main import main


def told(result):
    return [(change["ticker"], change["kind"]) for change in result.json["changes"]]


def test_json_has_the_span_and_each_entrys_figures(tmp_path, shocked):
    found = volcp("changes", write_directory(tmp_path, shocked[: SHOCK + 1]), "--format", "json").json
    assert list(found) == ["schema", "since", "date", "settings", "changes"]
    assert (found["since"], found["date"]) == ("2021-06-15", "2021-06-16")
    possible, likely = found["changes"]
    assert possible | {"kind": "likely"} == likely
    assert (likely["ticker"], likely["date"], likely["since"], likely["called"]) == (
        "A",
        "2021-06-16",
        "2021-06-16",
        None,
    )
    assert (likely["log_return"], likely["cluster"]) == (pytest.approx(0.1), 1)


@pytest.mark.parametrize("style", ["table", "markdown"])
def test_a_quiet_day_prints_nothing_even_with_data_notes(tmp_path, shocked, style):
    write_files(tmp_path, {"D.csv": shocked.B.rename("Close").to_csv(index_label="Date")})
    folder = write_directory(tmp_path, shocked)
    quiet = volcp("changes", folder, "--format", style, "--exit-code")
    assert (quiet.code, quiet.out, quiet.err) == (0, "", "")
    loud = volcp("changes", folder, "--format", style, "--exit-code", "--date", "2021-06-16")
    assert loud.code == 3
    assert "likely since Jun 16, 16→" in loud.out


def test_names_stay_text_in_markdown(tmp_path, shocked):
    name = "*[x](y)_<b>`&amp;"
    shocked[: SHOCK + 1].rename(columns={"A": name}).to_csv(tmp_path / "wide.csv", index_label="Date")
    assert volcp("changes", tmp_path, "--output", tmp_path / "today.md").code == 0
    html = MarkdownIt().render((tmp_path / "today.md").read_text(encoding="utf-8"))
    assert "<strong>*[x](y)_&lt;b&gt;`&amp;amp;</strong>" in html


def test_a_missed_morning_catches_up_and_nothing_is_told_twice(morning, shocked):
    assert morning(shocked[: SHOCK - 2]).out == ""
    assert told(morning(shocked[: SHOCK + 4], "--format", "json")) == [("A", "possible"), ("A", "likely")]
    assert morning(shocked[: SHOCK + 4]).out == ""


def test_prices_that_come_late_are_reported_when_they_come(morning, shocked):
    morning(shocked[:SHOCK])
    behind = shocked[: SHOCK + 2].copy()
    behind.iloc[SHOCK:, 0] = None
    assert told(morning(behind, "--format", "json")) == [("A", "stale")]
    assert morning(behind).out == ""
    caught_up = told(morning(shocked[: SHOCK + 3], "--format", "json"))
    assert caught_up == [("A", "possible"), ("A", "likely"), ("A", "resumed")]
    assert morning(shocked[: SHOCK + 3]).out == ""


@linux_only
def test_the_state_moves_on_only_after_the_output(morning, shocked, tmp_path):
    morning(shocked[: SHOCK + 1])
    before = (tmp_path / "state.json").read_text()
    quiet = {
        "after": "2021-06-15",
        "last_date": "2021-06-16",
        "first_date": "2020-01-02",
        "model": "paper",
        "missing": False,
        "told": [],
    }
    call = [["2021-06-16", kind, 1, "2021-06-16", 0.3] for kind in ("likely", "possible")]
    tickers = {"A": quiet | {"told": call}, "B": quiet, "C": quiet}
    assert json.loads(before) == {"schema": 2, "reported": "2021-06-16", "start": "2021-06-15", "tickers": tickers}
    assert morning(shocked, "--format", "json", "--output", "/dev/full").code == 1
    assert (tmp_path / "state.json").read_text() == before


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "it is empty"),
        (b'{"schema": 1, "repo', "not JSON"),
        (b"\xff\x00", "not UTF-8"),
        (b"[" * 100_000, "recursion"),
        (b'{"reported": "2021-01-04"}', "no format version"),
        (b'{"schema": 3}', "needs a later volcp"),
        (b'{"schema": 1, "date": "2021-01-04"}', "'reported' holds no date"),
        (b'{"schema": 1, "reported": "2021-01-04", "stale": [[]]}', "malformed"),
        (b'{"schema": 2, "reported": "2021-01-04", "tickers": {"A": {"after": "2021-01-04", "told": [1]}}}', "'told'"),
    ],
    ids=range(9),
)
def test_a_damaged_state_is_refused_and_left_alone(morning, shocked, tmp_path, content, cause):
    state = write_files(tmp_path, {"state.json": content}) / "state.json"
    result = morning(shocked)
    assert (result.code, result.out, state.read_bytes()) == (2, "", content)
    assert str(state) in result.err
    assert cause in result.err


def test_the_state_and_an_empty_output_may_lie_among_the_prices(tmp_path, shocked):
    folder = write_directory(tmp_path, shocked)
    for _ in range(2):
        result = volcp("changes", folder, "--state", folder / "state.json", "--output", folder / "today.txt")
        assert (result.code, result.err) == (0, "")
    assert "both name" in volcp("changes", folder, "--state", folder / "x", "--output", folder / "x").err


def test_old_prices_fail_and_leave_no_state(morning, shocked, tmp_path):
    shocked.index = pd.date_range(end=dt.date.today() - dt.timedelta(4), periods=400)
    result = morning(shocked, "--max-age", 3)
    assert (result.code, (tmp_path / "state.json").exists()) == (2, False)
    assert f"the newest price is from {shocked.index[-1].date()}, 4 days ago" in result.err
    assert morning(shocked, "--max-age", 4).code == 0


def test_a_ticker_that_a_download_left_out_is_named_once_and_catches_up(morning, shocked, tmp_path):
    morning(shocked[:SHOCK])
    (tmp_path / "prices/A.csv").unlink()
    assert "no prices any more for A;" in morning(shocked[["B", "C"]][: SHOCK + 1]).err
    assert morning(shocked[["B", "C"]][: SHOCK + 2]).err == ""
    assert told(morning(shocked[: SHOCK + 3], "--format", "json")) == [("A", "possible"), ("A", "likely")]


def test_a_price_dated_in_the_future_is_named_and_neither_moves_the_state_nor_passes_for_fresh(morning, shocked):
    mistyped = shocked[:SHOCK].copy()
    mistyped.loc[pd.Timestamp("2091-06-16"), "B"] = 100.0
    assert morning(mistyped, "--max-age", 5).code == 2
    assert "B.csv: B has a price dated 2091-06-16" in morning(mistyped).err
    assert told(morning(shocked, "--format", "json")) == [("A", "possible"), ("A", "likely")]


def test_a_span_that_starts_after_the_prices_is_no_quiet_day(morning, shocked):
    assert "--since asks for what came after 2029-12-31" in morning(shocked, "--since", 2030).err
    assert "state.json is at 2021-07-13, and the newest price is from 2021-06-15" in morning(shocked[:SHOCK]).err


@pytest.mark.parametrize("name", ["today.md", "today.json"])
@pytest.mark.parametrize("new_days", [0, 1])
def test_a_quiet_second_run_keeps_the_days_file_and_the_next_days_does_not(tmp_path, shocked, morning, name, new_days):
    page = tmp_path / name
    morning(shocked[: SHOCK + 1], "--output", page)
    first = page.read_text(encoding="utf-8")
    again = morning(shocked[: SHOCK + 1 + new_days], "--output", page)
    assert "likely" in first
    assert (again.code, page.read_text(encoding="utf-8")) == (0, first)
    assert "left as it is" in again.err
    yesterday = page.stat().st_mtime - 25 * 3600
    os.utime(page, (yesterday, yesterday))
    morning(shocked[: SHOCK + 2], "--output", page)
    assert "likely" not in page.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["today.md", "today.txt"])
def test_a_second_run_with_news_puts_it_above_the_firsts(tmp_path, shocked, morning, name):
    page = tmp_path / name
    morning(shocked[: SHOCK + 1], "--output", page)
    first = page.read_text(encoding="utf-8")
    shocked.iloc[SHOCK + 1, 1] *= 0.7
    morning(shocked[: SHOCK + 2], "--output", page)
    assert page.read_text(encoding="utf-8").endswith(f"\n{first}")
    assert "likely since Jun 17" in page.read_text(encoding="utf-8")


def test_only_an_earlier_runs_news_is_kept_in_the_days_file(tmp_path, shocked, morning):
    page = write_files(tmp_path, {"today.md": "my notes"}) / "today.md"
    morning(shocked[:SHOCK], "--output", page)
    assert page.read_text() == ""
    page.write_text("my notes")
    for count, flags in enumerate([[], ["--since", "2021-06"]], 1):
        morning(shocked[: SHOCK + 1], "--output", page, *flags)
        text = page.read_text(encoding="utf-8")
        assert (text.count("likely"), "my notes" in text) == (count, False)


@pytest.mark.parametrize("command", ["changes --state state.json", "history", "report"])
def test_a_closed_stdout_is_a_failure_and_no_bug(tmp_path, shocked, monkeypatch, capsys, command):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "stdout", None)
    assert main([*command.split(), str(write_directory(tmp_path / "prices", shocked))]) == 1
    assert capsys.readouterr().err.endswith("volcp: failed: stdout is closed; give --output a file\n")
    assert not (tmp_path / "state.json").exists()
