"""The corrections file, and the one that `check` suggests."""

import pickle

import numpy as np
import pandas as pd
import pytest

from tests.support.cli import volcp
from tests.support.prices import contents, load, load_text, notes_of, table, write_directory, write_files
from volcp_tui import Replay
from volcp_tui.prices import limits
from volcp_tui.prices.loader import Loader
from volcp_tui.settings.files import resolve

DATES = ["2024-03-14", "2024-03-15", "2024-03-18", "2024-03-19"]
PRICES = ["100", "102", "50", "51"]
HEADER = "ticker,date,action\n"


def corrected(folder, text, **settings):
    write_files(folder, {"fixes.csv": text})
    return load_text(folder / "prices", table(DATES, PRICES), corrections=folder / "fixes.csv", **settings)


@pytest.mark.parametrize(
    ("action", "growths"),
    [
        ("split 2", [1.02, 100 / 102, 1.02]),
        ("3-for-2", [1.02, 75 / 102, 1.02]),
        ("Split 1:10", [1.02, 5 / 102, 1.02]),
        ("drop", [1.02, 0.5]),
        ("ignore", [1.02, 1, 1.02]),
        ("keep", [1.02, 50 / 102, 1.02]),
    ],
)
def test_each_action_and_that_no_repair_overrules_it(tmp_path, action, growths):
    dataset = corrected(tmp_path, f"{HEADER}X,2024-03-18,{action}\n", repair=action != "drop")
    np.testing.assert_allclose(np.exp(dataset.series[0].log_returns()), growths)
    assert len(notes_of(dataset, "corrected")) == (action != "keep")


@pytest.mark.parametrize(
    "text",
    [
        "x,2024-03-18,2",
        "X,2024-03-16,split,2\r\n",
        "# my fixes\n\nDate;Symbol;Action;Ratio\n18.03.2024;X;split;2,0\n",
        "ticker\tdate\tratio\nX\t3/18/2024\t2:1\n".encode("utf-16"),
        '\ufeffticker,date,action,reason\n"X", 20240318 ,split 2,"said so, twice"\n',
    ],
)
def test_the_file_may_be_written_in_many_ways(tmp_path, text):
    assert np.exp(corrected(tmp_path, text).series[0].log_returns()[1]) == pytest.approx(100 / 102)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("X,2024-03-18,ingore", "did you mean ignore"),
        ("X,2024-03-18,split", "needs its ratio"),
        ("X,2024-03-18,split 0", "not a possible split ratio"),
        ("X,2024-03-18,split 1:0", "not a possible split ratio"),
        ('X,2024-03-18,"split 1,000"', "thousands or decimals"),
        ("X,2024-13-45,drop", "is not a date"),
        ("X,03/04/2024,drop", "more than one order"),
        ("X,2024-03-18", "needs a ticker, a date and an action"),
        ("x,2024-03-15,ignore", "already corrected on line 2"),
    ],
)
def test_a_bad_row_is_refused_with_its_file_line_and_cause(tmp_path, row, cause):
    write_files(tmp_path, {"x.csv": table(DATES, PRICES), "fixes.csv": f"{HEADER}X,2024-03-15,drop\n\n{row}\n"})
    result = volcp("check", tmp_path, "--corrections", tmp_path / "fixes.csv")
    assert result.code == 2
    assert "fixes.csv: line 4: " in result.err
    assert cause in result.err


def test_a_missing_or_oversized_file_is_refused(folder, tmp_path, monkeypatch):
    flags = ("check", folder, "--corrections", tmp_path / "fixes.csv")
    assert "fixes.csv: no such corrections file" in volcp(*flags).err
    write_files(tmp_path, {"fixes.csv": HEADER + "\n" * 100_000})
    monkeypatch.setattr(limits, "FILE_BYTES", 50_000)
    assert "fixes.csv: it is larger than the limit" in volcp(*flags).err


def test_a_row_that_fits_no_price_gets_a_note(tmp_path):
    dataset = corrected(tmp_path, "Y,2024-03-18,drop\nX,2024-03-16,drop\nX,2025-01-02,split 2\n")
    assert sorted(note.message[:6] for note in notes_of(dataset, "unused-correction")) == ["line 1", "line 2", "line 3"]
    assert list(contents(dataset)["X"].values()) == [100, 102, 50, 51]


def test_a_date_dropped_from_returns_is_spanned_by_the_next(tmp_path):
    write_files(tmp_path, {"fixes.csv": "X,2024-03-15,drop"})
    returns = pd.DataFrame({"X": [0.01, 0.5, -0.48, 0.03]}, pd.to_datetime(DATES))
    replay = Replay.from_prices(returns, values="log-returns", corrections=tmp_path / "fixes.csv")
    assert replay.history("X").log_return.tolist() == pytest.approx([0.02, 0.03])


def test_a_file_named_in_the_settings_is_no_input_no_output_and_is_reloaded(tmp_path):
    files = {"x.csv": table(DATES, PRICES), "y.csv": table(), "volcp.toml": 'corrections = "fixes.csv"'}
    write_files(tmp_path, files | {"fixes.csv": "X,2024-03-18,2\n"})
    result = volcp("check", tmp_path, "--suggest-corrections", "--output", tmp_path / "fixes.csv")
    assert (result.code, (tmp_path / "fixes.csv").read_text()) == (2, "X,2024-03-18,2\n")
    loader = Loader([tmp_path], resolve([tmp_path], None, {}))
    before = loader.load()
    assert {note.kind for note in before.notes} == {"corrected", "unadjusted"}
    write_files(tmp_path, {"fixes.csv": "X,2024-03-18,drop\n"})
    assert loader.refresh()
    after = loader.dataset()
    assert list(contents(after)["X"].values()) == [100, 102, 51]
    assert after.series[1] is before.series[1]


def test_appending_applies_each_correction_once_and_needs_the_file_no_more(tmp_path, prices):
    day = prices.index.strftime("%F")
    fixes = write_files(tmp_path, {"fixes.csv": f"A00,{day[50]},drop\nA00,{day[90]},2\nA01,{day[390]},ignore"})
    whole = Replay.from_prices(prices, corrections=fixes / "fixes.csv")
    saved = pickle.dumps(Replay.from_prices(prices[:380], corrections=fixes / "fixes.csv"))
    (fixes / "fixes.csv").unlink()
    replay = pickle.loads(saved).append(prices[380:])
    pd.testing.assert_frame_equal(replay.at().tickers, whole.at().tickers)
    assert replay.notes == whole.notes


def test_suggestions_can_be_fed_back_and_are_never_read_as_prices(tmp_path, prices):
    faulty = prices.iloc[:150, :4].set_axis(["=1+1", "#B", "Ж, Inc", "D"], axis=1)
    faulty.iloc[100:, :2] /= [100, 10]
    faulty.iloc[100, 2] *= 9
    faulty.to_csv(tmp_path / "wide.csv", index_label="Date")
    fixes = tmp_path / "fixes.csv"
    assert volcp("check", tmp_path, "--suggest-corrections", "--output", fixes).code == 0
    rows = pd.read_csv(fixes)
    assert dict(zip(rows.ticker, rows.action, strict=True)) == {
        "'=1+1": "split 100",
        "#B": "split 10",
        "Ж, Inc": "drop",
    }
    assert (load(tmp_path).skipped, len(load(tmp_path).series)) == ([], 4)
    assert [note.kind for note in load(tmp_path, corrections=fixes).notes] == ["corrected"] * 3
    again = volcp("check", tmp_path, "--suggest-corrections", "--corrections", fixes)
    assert again.out == fixes.read_text(encoding="utf-8")


def test_a_halving_of_adjusted_prices_is_suggested_to_be_kept(tmp_path, prices):
    prices.iloc[100:, 0] *= 0.5 * prices.iloc[99, 0] / prices.iloc[100, 0]
    [row] = volcp("check", write_directory(tmp_path, prices), "--suggest-corrections").csv.itertuples()
    assert (row.ticker, row.action) == ("A00", "keep")
    assert row.reason.endswith("write split 2")
