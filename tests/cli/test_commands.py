import json
import tomllib

import numpy as np
import pandas as pd
import pytest
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform

from tests.support.cli import volcp
from tests.support.prices import write_files
from volcp_tui import Replay


def test_snapshot_json(folder, prices):
    result, expected = volcp("snapshot", folder, "--date", "2021-05-30", "--format", "json"), Replay.from_prices(prices)
    data, snapshot = result.json, expected.at("2021-05-28")
    assert (result.code, result.err, data["schema"], data["date"]) == (0, "", 1, "2021-05-28")
    assert (data["settings"]["b"], data["settings"]["cut"]) == (5e-4, 21)
    assert [row["ticker"] for row in data["tickers"]] == sorted(prices)
    assert [row["sigma"] for row in data["tickers"]] == snapshot.tickers.sigma.tolist()
    assert data["linkage"] == snapshot.linkage.tolist()
    for row in data["tickers"]:
        assert max(row["posterior"], key=row["posterior"].get) == row["since"]
        assert row["age"] == len(prices[row["since"] : "2021-05-28"])
        assert row["ticker"] in data["clusters"][row["cluster"] - 1]["members"]


def test_snapshot_table_and_csv(folder):
    assert volcp("snapshot", folder, "--format", "csv").csv.columns[:4].tolist() == ["date", "ticker", "age", "since"]
    assert "B00 B01 B02 B03" in volcp("snapshot", folder, "--clusters", 3).out


def test_with_no_path_the_sample_is_used_and_said_to_be():
    result = volcp("snapshot", "--format", "json")
    assert (result.json["date"], result.json["settings"]["b"]) == ("2008-09-12", 5e-6)
    assert "sample" in result.err
    assert "volcp PATH" in result.err


def test_the_morning_alert(folder):
    data = volcp("snapshot", folder, "--changed-within", 100, "--format", "json").json
    assert [row["ticker"] for row in data["tickers"]] == ["A00", "A01", "A02", "A03"]
    assert len(data["linkage"]) == 3
    assert (
        volcp("snapshot", folder, "--changed-within", 100, "--date", "2020-01-20", "--format", "json").json["tickers"]
        == []
    )


@pytest.mark.parametrize("style", ["table", "csv", "json"])
def test_a_date_on_which_nobody_is_active(folder, style):
    result = volcp("snapshot", folder, "--date", "2020-01-02", "--format", style)
    assert (result.code, "A00" in result.out) == (0, False)


def test_distances_are_those_behind_the_linkage(folder):
    matrix = volcp("distances", folder, "--date", "2021-03-01").csv.set_index("ticker")
    linkage = volcp("snapshot", folder, "--date", "2021-03-01", "--format", "json").json["linkage"]
    assert matrix.index.tolist() == matrix.columns.tolist()
    assert hierarchy.linkage(squareform(matrix), "average").tolist() == linkage


def test_history(folder, prices):
    rows = volcp(
        "history", folder, "--tickers", "A00,B00,B01", "--start", "2021-02", "--end", "2021-03", "--with-clusters"
    ).csv
    replay = Replay.from_prices(prices[["A00", "B00", "B01"]])
    assert rows.columns[:5].tolist() == ["date", "ticker", "age", "since", "p_recent"]
    assert rows[rows.ticker == "B00"].mu_low.tolist() == replay.history("B00").mu_low["2021-02":"2021-03"].tolist()
    assert rows[rows.date == "2021-03-15"].cluster.tolist() == replay.at("2021-03-15").tickers.cluster.tolist()


def test_events(folder, prices):
    events = volcp("events", folder, "--format", "csv").csv
    delays = prices.index.get_indexer(pd.to_datetime(events.date)) - [160, 250, 340]
    assert ((delays >= 0) & (delays <= 21)).all()
    assert set(events.direction) == {"up"}
    assert len(volcp("events", folder, "--date", "2020-12-01", "--format", "json").json["events"]) == 1


def test_check(folder, prices):
    write_files(folder, {"bad.csv": ""})
    result = volcp("check", folder, "--format", "json")
    assert result.code == 0
    assert result.json["series"][0] == {
        "ticker": "A00",
        "file": "A00.csv",
        "files": ["A00.csv"],
        "column": "Adj Close",
        "prices": 400,
        "first_date": "2020-01-01",
        "first_price": prices.A00.iloc[0],
        "last_date": "2021-07-13",
        "last_price": prices.A00.iloc[-1],
        "is_level": False,
        "usable_bars": 0.0,
    }
    assert result.json["notes"] == [
        {
            "kind": "skipped-file",
            "ticker": None,
            "file": "bad.csv",
            "date": None,
            "message": "skipped: the file is empty",
        }
    ]
    assert [volcp("check", *words).code for words in ([folder, "--strict"], [folder / "bad.csv"])] == [2, 2]
    assert "bad.csv: skipped: the file is empty" in volcp("snapshot", folder).err


def test_calibrate_writes_a_file_that_scores_better_and_warns_of_hindsight(folder, tmp_path):
    prior = tmp_path / "prior.toml"
    result = volcp("calibrate", folder, "--until", "2020", "--hazard", 0.004, "--fit-leverage", "--output", prior)
    values = tomllib.loads(prior.read_text())
    assert (values["hazard"], str(values["fitted_until"])) == (0.004, "2020-12-31")
    assert values["a"] != 5e-4
    assert "Median regime age" in result.err
    before, after = (
        volcp("score", folder, "--end", "2020", "--format", "json", *more) for more in ([], ["--config", prior])
    )
    assert after.json["log_score"] > before.json["log_score"]
    assert list(after.json["tickers"][0]["coverage"]) == ["50", "80", "95", "99"]
    warnings = [
        "seen the future" in volcp("snapshot", folder, "--config", prior, "--date", year).err
        for year in ("2020-06", "2021")
    ]
    assert warnings == [True, False]


def test_simulate_plants_groups_that_come_back_and_does_not_overwrite(tmp_path):
    words = ["--count", 12, "--days", 500, "--groups", 3, "--seed", 5]
    assert [volcp("simulate", tmp_path / name, *words).code for name in ("a", "b", "a")] == [0, 0, 2]
    assert (tmp_path / "a/S07.csv").read_bytes() == (tmp_path / "b/S07.csv").read_bytes()
    truth = [ticker["group"] for ticker in json.loads((tmp_path / "a/volcp-truth.json").read_text())["tickers"]]
    result = volcp("snapshot", tmp_path / "a", "--clusters", 3, "--format", "csv")
    assert (result.csv.cluster.tolist(), result.err) == (truth, "")


def test_simulate_without_groups_draws_from_the_prior(tmp_path):
    volcp(
        "simulate", tmp_path, "--groups", 0, "--count", 20, "--a", 3, "--b", 1e-3, "--delta0", 0.05, "--leverage", 0.5
    )
    regimes = [
        r for ticker in json.loads((tmp_path / "volcp-truth.json").read_text())["tickers"] for r in ticker["regimes"]
    ]
    assert len(regimes) == pytest.approx(20 * 1000 * 0.02, rel=0.2)
    assert np.mean([regime["sigma"] ** -2 for regime in regimes]) == pytest.approx(3 / 1e-3, rel=0.1)


def test_tickers_are_never_markup(tmp_path, prices):
    prices[["A00", "A01"]].set_axis(["=CMD()", "[bold]x[/]"], axis=1).to_csv(tmp_path / "wide.csv", index_label="Date")
    for command in ("snapshot", "check", "score"):
        assert "[bold]x[/]" in volcp(command, tmp_path).out
