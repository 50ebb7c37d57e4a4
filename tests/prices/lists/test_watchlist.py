import pytest

from tests.support.cli import volcp
from tests.support.prices import write_directory, write_files
from volcp_tui import InputError, Replay
from volcp_tui.prices.series import Dataset, Label
from volcp_tui.replay.market.watched import watched_among
from volcp_tui.settings.options import override
from volcp_tui.settings.values import Settings

TICKERS = ["#X", "A", "B", "C US Equity", "D"]


def watched(watch, tickers=TICKERS):
    found = watched_among(Dataset((), (), dict.fromkeys(tickers, Label())), override(Settings(), {"watch": watch}))
    return sorted(found.tickers), list(found.faults)


@pytest.mark.parametrize(
    ("content", "found"),
    [
        ("a\n\nb\n", ["A", "B"]),
        ("A #sold B last week\n#X, D", ["#X", "A", "D"]),
        ("My holdings\nName,Ticker Symbol\nB Inc,A\n", ["A"]),
        ("Symbol,Note\nA,hold; review\nB,new\n", ["A", "B"]),
        ("A, B D\r\n".encode("utf-16"), ["A", "B", "D"]),
        ("# my holdings\n#sold some\n#banks\nA # for now\n#X\nC US Equity", ["#X", "A", "C US Equity"]),
        ('\ufeffShares;Symbol\n10;"A"\n20;D\n', ["A", "D"]),
        ("Ticker Symbol:,B\n\nName,Ticker\nALDER CLASS B,A\nUS DOLLAR,-\nTotal,\nA notice.\n", ["A"]),
        ("Fund Ticker,Holding Ticker\nB,A\nB,D\n", ["A", "D"]),
        ("Symbol,Value\nA,10\nTrade Date,Symbol,Proceeds\n2024-01-02,B,5\n2024-01-02,D,5\n", ["A"]),
        ("Symbol,Name\nA,Alder\n\nSymbol,Name,Note\nD,Dogwood,new\n", ["A", "D"]),
    ],
)
def test_a_file_may_be_written_in_many_ways(tmp_path, content, found):
    assert watched(str(write_files(tmp_path, {"mine": content}) / "mine")) == (found, [])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("# none\n", "names no ticker"),
        ("E\nF\n", "nothing in it matches a ticker of the prices: 'E', 'F'"),
        (b"\0\0\1A", "not text"),
        ("A\n" * (2**23 + 1), "16 MB"),
    ],
    ids=["empty", "unknown", "binary", "large"],
)
def test_a_bad_file_is_named_with_its_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=f"mine.txt: .*{cause}"):
        watched(write_files(tmp_path, {"mine.txt": content}) / "mine.txt")


@pytest.mark.parametrize("name", ["BRK.B", "brk-b", "BRK/B", "BRK B", "BRKB", "BRK/B US Equity", "NYSE:BRK.B"])
def test_a_share_class_matches_in_any_spelling(name):
    assert watched(name, ["B", "BRK-A", "BRK-B"]) == (["BRK-B"], [])


def test_an_exact_name_wins_and_no_other_is_guessed():
    tickers = ["B", "BAL", "BRK-B", "BRKB"]
    assert watched("BRKB", tickers) == (["BRKB"], [])
    assert watched("BRK.B", tickers) == ([], ["'BRK.B' could be any of BRK-B, BRKB"])
    assert watched("BA.L,LEN B", tickers)[0] == []
    assert watched("X Y BAL Z", tickers)[0] == ["BAL"]


def test_a_missing_file_is_not_taken_for_a_ticker(folder):
    result = volcp("snapshot", folder, "--watch", "mine.txt")
    assert (result.code, result.err) == (2, "volcp: error: --watch: mine.txt: no such file or directory\n")


@pytest.mark.parametrize("command", ["snapshot", "changes --since 2019", "regimes", "history"])
def test_it_narrows_what_is_listed_and_changes_no_figure(folder, command):
    flags = [*command.split(), folder, "--relative", *([] if command == "history" else ["--format", "csv"])]
    everyone = volcp(*flags).csv
    result = volcp(*flags, "--watch", "c01,A02,A0X")
    assert result.csv.to_csv() == everyone[everyone.ticker.isin(["A02", "C01"])].reset_index(drop=True).to_csv()
    assert len(result.csv)
    assert "watch: unknown ticker 'A0X'; did you mean A0" in result.err


def test_it_narrows_the_distances(folder):
    everyone = volcp("distances", folder).csv.set_index("ticker")
    mine = volcp("distances", folder, "--watch", "C01,A02").csv.set_index("ticker")
    assert mine.equals(everyone.loc[["A02", "C01"], ["A02", "C01"]])


def test_a_file_named_in_the_settings_lies_beside_them_and_is_neither_prices_nor_an_output(folder):
    write_files(folder, {"volcp.toml": 'watch = "mine.txt"', "mine.txt": "A01\nB02\n"})
    assert volcp("snapshot", folder, "--format", "csv").csv.ticker.tolist() == ["A01", "B02"]
    assert volcp("check", "--strict", folder).code == 0
    assert "one of the input files" in volcp("snapshot", folder, "--output", folder / "mine.txt").err


def test_python_warns_of_an_unknown_name(prices):
    with pytest.warns(UserWarning, match="unknown ticker 'NONE'"):
        changes = Replay.from_prices(prices, watch=["A00", "NONE"]).changes("2019")
    assert set(changes.ticker) == {"A00"}


def test_a_snapshot_marks_stale_tickers_and_names_those_that_dropped_out(tmp_path, prices):
    prices.iloc[-3:, 0] = prices.iloc[-30:, 1] = prices.iloc[-1:, 2] = None
    folder = write_directory(tmp_path, prices)
    stale_date, dropped_date = (str(prices.index[row].date()) for row in (-4, -31))
    text = volcp("snapshot", folder).out
    assert text.count("stale") == text.count(f"stale: last price {stale_date}") == 1
    assert text.endswith(f"1 ticker dropped out: A01 (last price {dropped_date})\n")
    found = volcp("snapshot", folder, "--format", "json").json
    assert [(one["ticker"], one["last_date"]) for one in found["tickers"] if one["is_stale"]] == [("A00", stale_date)]
    assert found["dropped"] == [{"ticker": "A01", "last_date": dropped_date}]
    assert "dropped" not in volcp("snapshot", folder, "--watch", "A00").out


def test_a_printed_cluster_counts_the_members_that_are_not_watched(folder, prices):
    table = volcp("snapshot", folder, "--watch", "A00", "--clusters", "1").out
    assert table.endswith(f"A00 and {prices.shape[1] - 1} others\n")
