import pytest

from tests.support.cli import volcp
from tests.support.prices import FALL_DAY, OLD_RISE_DAY, RISE_DAY, episode_prices, write_episode_folder
from tests.support.report import report, words_in
from volcp_tui import Replay
from volcp_tui.replay.clusters import distances

RISE = f"rise {RISE_DAY}"


@pytest.fixture
def folder(tmp_path):
    return write_episode_folder(tmp_path / "prices")


def test_every_command_gives_the_one_name(folder):
    table = volcp("snapshot", folder).out.splitlines()
    assert table[1].split()[:2] == ["Ticker", "Episode"]
    assert table[2].startswith(f"BANK0   {RISE}")
    assert any(line.startswith(RISE) and line.endswith("BANK4 BANK5") for line in table)

    data = volcp("snapshot", folder, "--format", "json").json
    assert [ticker["episode"] for ticker in data["tickers"] if ticker["ticker"] in ("BANK0", "QUIET")] == [RISE, None]
    assert (data["clusters"][0]["episode"], data["clusters"][0]["direction"]) == (RISE, "up")
    assert (data["settings"]["metric"], data["settings"]["cut"], len(data["linkage"])) == (None, 21, 15)

    history = volcp("history", folder, "--watch", "BANK0", "--start", "2021-06-11", "--with-clusters").csv
    assert history.episode.iloc[[0, -1]].fillna("").tolist() == ["", RISE]
    assert history.p_episode.iloc[-1] == data["tickers"][0]["p_episode"]
    assert set(volcp("changes", folder, "--since", "2021-06", "--format", "csv").csv.episode) == {RISE}


def test_the_feed_says_who_joins(folder):
    news = f"the rise of {RISE_DAY}, now 6 tickers, all Financials"
    assert f"; join {news}" in volcp("changes", folder, "--since", "2021-06").out
    one = volcp("changes", folder, "--since", "2021-06", "--watch", "BANK3", "--format", "markdown").out
    assert "- **BANK3**, likely since Jun 14" in one
    assert f"; joins {news}  (next month " in one
    assert "rise of" not in volcp("changes", folder, "--since", "2021-06", "--method", "average").out


def test_the_feed_and_the_report_say_when_members_share_only_a_date(tmp_path):
    episode_prices()[["BANK0", "BANK1", "QUIET"]].to_csv(tmp_path / "prices.csv", index_label="Date")
    flags = (tmp_path, "--model", "robust", "--method", "episodes")
    assert "now 2 tickers with no clear link" in volcp("changes", *flags, "--since", "2021-06").out
    assert "has 2 tickers with no clear link." in report(*flags).text("header")


def test_a_later_entry_of_a_member_is_no_joining(folder):
    lines = volcp("changes", folder, "--since", "2020-08", "--date", "2020-10", "--watch", "OIL0").out.splitlines()
    verbs = [line.partition("; ")[2].split()[0] for line in lines[2:]]
    assert verbs == ["in", "joins"]


def test_the_list_of_past_episodes(folder):
    expected = Replay.from_path(folder).episodes("2021-01")
    flags = ("episodes", folder, "--date", "2021-01")
    listed = volcp(*flags, "--format", "json").json["episodes"]
    assert (
        [one["episode"] for one in listed] == expected.episode.tolist() == [f"rise {OLD_RISE_DAY}", "fall 2020-08-24"]
    )
    assert [listed[0][key] for key in ("size", "sector", "in_sector")] == [6, "Energy", 6]
    csv = volcp(*flags, "--format", "csv").csv
    assert csv.columns.tolist() == expected.columns.tolist()
    assert csv.members[0].split(",") == expected.members[0]
    assert [line.split("  ")[0] for line in volcp(*flags).out.splitlines()[2:]] == expected.episode.tolist()
    assert csv.ranked[0].split(",") == expected.ranked[0] == listed[0]["ranked"]
    assert volcp(*flags).out.splitlines()[2].endswith("6 of 6 Energy  market-wide (38%)")
    assert "5 months so far" in volcp(*flags).out
    assert volcp("episodes", folder, "--date", "2020-02", "--format", "json").json["episodes"] == []


@pytest.mark.parametrize("command", ["episodes", "snapshot"])
@pytest.mark.parametrize("name", ["out.csv", "out.json", "out.txt"])
@pytest.mark.many_cases
def test_an_export_among_the_prices_is_passed_over(folder, command, name):
    assert volcp(command, folder, "--output", folder / name).code == 0
    assert (volcp("check", folder, "--strict").code, len(Replay.from_path(folder).tickers)) == (0, 16)


@pytest.mark.parametrize("flags", [("--clusters", "3"), ("--metric", "tv")])
def test_a_setting_of_the_tree_is_refused_as_a_flag(folder, flags):
    result = volcp("snapshot", folder, *flags)
    assert result.code == 2
    assert f"{flags[0][2:]}: it is a setting of the methods that cut a tree" in result.err
    assert volcp("snapshot", folder, *flags, "--method", "average").code == 0
    assert "always uses episodes" in volcp("episodes", folder, "--method", "average").err


@pytest.mark.parametrize(
    ("lines", "flags"),
    [("clusters = 2\nmetric = 'tv'", ()), ("method = 'single'\ncut = 1000", ("--method", "episodes"))],
)
def test_a_setting_of_the_tree_is_ignored_in_a_file(folder, tmp_path, lines, flags):
    (tmp_path / "more.toml").write_text(lines)
    with_file = volcp("snapshot", folder, "--format", "json", "--config", tmp_path / "more.toml", *flags)
    assert with_file.json == volcp("snapshot", folder, "--format", "json").json


def test_an_ignored_setting_returns_with_its_method(folder, tmp_path):
    (tmp_path / "more.toml").write_text("clusters = 2")
    result = volcp("snapshot", folder, "--format", "csv", "--config", tmp_path / "more.toml", "--method", "average")
    assert result.csv.cluster.nunique() == 2
    assert result.csv.episode.isna().all()


def test_there_is_no_limit_on_the_tickers(folder, monkeypatch):
    monkeypatch.setattr(distances, "MOST_TICKERS", 5)
    result = volcp("snapshot", folder, "--format", "json")
    assert (result.err, result.json["clusters"][0]["size"], result.json["linkage"]) == ("", 6, [])
    refused = volcp("distances", folder)
    assert (refused.code, refused.out) == (2, "")


def test_the_report_leads_with_young_episodes(folder):
    page = report(folder)
    assert f"The rise of {RISE_DAY} has 6 tickers, all Financials." in page.text("header")
    assert page.html.index('id="clusters"') < page.html.index('id="changes"')
    assert f"Episode {RISE}: 6 tickers that mostly began" in page.text("clusters")
    assert f"fall {FALL_DAY}" in page.text("clusters")
    assert "fall 2020-08-24" not in page.text("clusters")
    assert page.table("tickers")[0][-1] == RISE
    assert RISE in words_in(page.pictures["map"][0])


def test_the_report_shows_an_old_episode_if_nothing_is_younger(folder):
    page = report(folder, "--watch", "OIL1")
    assert "Episode fall 2020-08-24" in page.text("clusters")
    assert "The fall" not in page.text("header")
