"""What each release offered still holds. Its own output is the expected value, and later versions may only add."""

import csv
import io
import json
import re
import shutil
import sys
import tomllib

import numpy as np
import pandas as pd
import pytest

from tests.promises.release import Release, describe, flags_offered
from tests.support.app import listed, running
from tests.support.cli import volcp
from tests.support.prices import write_files
from volcp_tui.settings.values import PRESETS, Preset
from volcp_tui.ui.place import PlaceFile
from volcp_tui.ui.preferences import load_keys

FIRST, SECOND, THIRD, FOURTH = RELEASES = [Release(version) for version in ("1.0.0", "1.1.0", "1.2.0", "1.3.0")]

CORRECTED_VOL = re.compile(r"^1\.0\.0.*/vol(_before)?(/|$)")
"""Version 1.1 corrected these figures, and `test_vol_now_counts_the_mean` holds them instead."""
VOLS_IN_A_TABLE = re.compile(r"(?m)(\d+%|-) +\d+%(?=  up|  down|$)")
CORRECTED_OUTLOOK = re.compile(
    r"^1\.[012]\..*/'?(book_)?(outlook\w*|(var|es)_99\w*|loss|within_interval|beyond_var)'?(/array)?$"
)
"""Version 1.3 corrected the outlook, and tests/api/test_outlook.py holds it instead."""
OUTLOOKS_IN_TEXT = re.compile(
    r"next month \d+%|Next (month|day)( +|:\*\* )\d.*|(?<=%)( +| \| )\d+%(?=( +| \| )[\d.]+%)"
)
MEMBERS_IN_TEXT = re.compile(r"(\w+, ){4}\w+(?= and \d+ more)")
"""Version 1.3 names first those that moved most, and tests/replay/clusters/test_past.py holds that order instead."""
OLD_EPISODE = "fall 2020-08-24"
"""Version 1.3 drops a label of over half a year from the table of holdings, and keeps it in CSV and JSON."""
AS_THE_ANALYST_PRESET_WAS = ("--preset analyst --no-peers", "--model robust --ranges --method episodes")
HELD_BY_OTHER_TESTS = ("calibrate.toml", "robust-events.json")


@pytest.fixture(autouse=True)
def in_the_release_folder(request, monkeypatch):
    release = request.getfixturevalue("release") if "release" in request.fixturenames else FIRST
    monkeypatch.chdir(release.folder)


def for_each(name, items_of):
    pairs = [(release, item) for release in RELEASES for item in items_of(release)]
    return pytest.mark.parametrize(("release", name), pairs, ids=str)


def assert_holds(found, promised, place=""):
    """Every promised key is there with its type and value. There may be more keys, and more columns at the end."""
    if isinstance(promised, dict):
        if place.endswith(("/DataFrame", "/columns")):
            assert list(found)[: len(promised)] == list(promised), f"{place}: new columns go at the end"
        for key, value in promised.items():
            assert_holds(found[key], value, f"{place}/{key}")
    elif isinstance(promised, list):
        assert len(found) == len(promised), place
        for found_item, promised_item in zip(found, promised, strict=True):
            assert_holds(found_item, promised_item, place)
    else:
        assert isinstance(found, type(promised)), place
        if (CORRECTED_VOL.search(place) or CORRECTED_OUTLOOK.search(place)) and isinstance(promised, float):
            return
        assert found == (pytest.approx(promised, rel=1e-7) if isinstance(promised, float) else promised), place


def csv_records(text):
    def typed(cell):
        return float(cell) if re.fullmatch(r"-?\d+\.\d+(e.*)?|-?\d+e.*", cell) else cell

    rows = csv.DictReader(io.StringIO(text))
    return [{"columns": {name: typed(cell) for name, cell in row.items()}} for row in rows]


def table_records(text):
    """Cells by line and position, so that lines may be added below and columns at the right."""
    return {number: dict(enumerate(re.split(r" {2,}", line.strip()))) for number, line in enumerate(text.splitlines())}


PARSERS = {"csv": csv_records, "json": json.loads, "txt": table_records, "md": table_records}


def assert_same_output(release, name, found, promised):
    texts = [found, promised]
    if release is FIRST and name.endswith(".txt"):
        texts = [VOLS_IN_A_TABLE.sub("(vol before)  (vol)", text) for text in texts]
    if release is THIRD and name.endswith((".txt", ".md")):
        texts = [OUTLOOKS_IN_TEXT.sub("(outlook)", text) for text in texts]
    if name == "episodes.txt":
        texts = [MEMBERS_IN_TEXT.sub("(members)", text) for text in texts]
    if release is THIRD and name.endswith(("risk.txt", "risk.md")):
        texts[1] = texts[1].replace(OLD_EPISODE, "-")
    found, promised = map(PARSERS[name.partition(".")[2]], texts)
    assert promised
    assert_holds(found, promised, str(release))


@for_each("name", lambda release: [name for name in release.cases.OUTPUTS if name not in HELD_BY_OTHER_TESTS])
def test_a_command_gives_what_it_gave(release, name):
    promised = (release.folder / "outputs" / name).read_text(encoding="utf-8")
    spellings = AS_THE_ANALYST_PRESET_WAS if release is THIRD else ["--preset analyst"]
    for line in {release.cases.OUTPUTS[name].replace("--preset analyst", flags) for flags in spellings}:
        result = volcp(*line.split())
        assert result.code == 0
        assert_same_output(release, name, result.out, promised)


@pytest.mark.parametrize("release", RELEASES, ids=str)
def test_simulate_writes_what_it_wrote(release, tmp_path):
    assert volcp("simulate", tmp_path, *release.cases.SIMULATION.split()).code == 0
    for promised in (release.folder / "simulated").iterdir():
        assert_same_output(release, promised.name, (tmp_path / promised.name).read_text(), promised.read_text())


@for_each("command", lambda release: release.read_json("interface.json")["flags"])
def test_every_flag_and_choice_is_still_offered(release, command):
    """`simulate` no longer lists the settings that it ignores, but takes them as any other command does."""
    offered = flags_offered(command) | (flags_offered("snapshot") if command == "simulate" else {})
    for promised in release.read_json("interface.json")["flags"][command].split():
        flag, _, choices = promised.partition("=")
        assert flag in offered
        assert set(choices.split("|")) - {""} <= set(offered[flag].split("|")), flag


def test_simulate_takes_the_settings_that_it_does_not_list(tmp_path):
    assert "--watch" not in flags_offered("simulate")
    assert (
        volcp("simulate", tmp_path, "--days", 9, "--watch", "A", "--cut", 5, "--repair", "--values", "prices").code == 0
    )


@for_each("line", lambda release: release.cases.EXIT_CODES)
def test_exit_codes(release, line):
    if "/dev/full" in line and sys.platform != "linux":
        pytest.skip("it needs Linux's /dev/full")
    assert volcp(*line.split()).code == release.read_json("interface.json")["exit_codes"][line]


@pytest.mark.parametrize("release", RELEASES, ids=str)
def test_the_python_api_gives_the_same_values_and_types(release, monkeypatch):
    if release is THIRD:
        monkeypatch.setitem(PRESETS[Preset.ANALYST], "peers", False)
    names = release.cases.python_names()
    for expression, promised in release.read_json("python.json").items():
        assert_holds(describe(eval(expression, names)), promised, f"{release} {expression}")


@pytest.mark.parametrize("release", RELEASES, ids=str)
def test_saved_exports_are_still_passed_over_among_the_prices(release):
    found = volcp("check", "prices", "outputs", "--format", "json").json
    assert {series["file"] for series in found["series"]} == {"prices/wide.csv"}
    assert [note for note in found["notes"] if note["kind"] == "skipped-file"] == []


def test_vol_now_counts_the_mean():
    promised = pd.read_csv(FIRST.folder / "outputs/history.csv")
    found = volcp(*FIRST.cases.OUTPUTS["history.csv"].split()).csv
    assert found.vol.tolist() == pytest.approx(np.hypot(promised.sigma, promised.mu) * 252**0.5, rel=1e-7)


def test_robust_events_now_count_a_ticker_from_an_even_chance():
    """Version 1.1 counted any whose likeliest change was recent."""
    prices = SECOND.folder / "prices"
    promised = SECOND.read_json("outputs/robust-events.json")
    found = volcp("events", prices, "--model", "robust", "--format", "json").json
    assert_holds(found, {key: value for key, value in promised.items() if key != "events"})
    history = volcp("history", prices, "--model", "robust").csv
    assert found["events"]
    for event in found["events"]:
        assert list(event)[: len(promised["events"][0])] == list(promised["events"][0])
        assert event["changed"] == (history.p_recent[history.date == event["date"]] >= 0.5).sum()


def test_calibrate_writes_the_keys_that_it_wrote():
    """Where an optimiser stops on so few days differs between processors, so only held values are compared."""
    found = tomllib.loads(volcp(*FIRST.cases.OUTPUTS["calibrate.toml"].split()).out)
    promised = tomllib.loads((FIRST.folder / "outputs/calibrate.toml").read_text())
    assert {key: type(found[key]) for key in promised} == {key: type(value) for key, value in promised.items()}
    for key in ("hazard", "duration_shape", "support", "fitted_until"):
        assert found[key] == promised[key]


async def test_the_saved_keys_and_theme_still_apply(config_home):
    """The keys file names every action, and swaps the keys of two."""
    config_home.mkdir()
    for name in ("keys.toml", "theme.toml"):
        shutil.copy(FIRST.folder / "settings" / name, config_home)
    async with running(FIRST.folder / "prices") as user:
        await user.press("l")
        assert (user.app.theme, user.date) == ("volcp-light", "2020-06-15")


def test_a_calibrated_file_beside_the_prices_still_opens_whole(tmp_path):
    for path in (FIRST.folder / "prices/wide.csv", FIRST.folder / "settings/volcp.toml"):
        shutil.copy(path, tmp_path)
    saved = tomllib.loads((tmp_path / "volcp.toml").read_text())
    saved["fitted_until"] = saved["fitted_until"].isoformat()
    used = volcp("snapshot", tmp_path, "--format", "json").json["settings"]
    assert {key: used[key] for key in saved} == saved


@pytest.mark.parametrize("release", RELEASES[1:], ids=str)
def test_every_action_can_still_be_given_a_key(config_home, release):
    actions = (release.folder / "settings/actions.txt").read_text().split()
    keys = {action: [chr(ord("а") + number)] for number, action in enumerate(actions)}
    write_files(config_home, {"keys.toml": "".join(f"{action} = {key}\n" for action, key in keys.items())})
    assert load_keys() == keys


async def test_the_saved_place_still_opens():
    prices = SECOND.folder / "prices"
    path = PlaceFile([prices]).path
    write_files(path.parent, {path.name: (SECOND.folder / "settings/place.json").read_text()})
    async with running(prices, fresh=False) as user:
        assert (user.shown.market.model.name, user.app.main_screen.status.view_name) == ("robust", "ticker")
        assert (user.date, user.state.selected, listed(user)) == ("2020-11-02", "B1", ["B1"])


@pytest.mark.parametrize(
    ("release", "flag", "name"),
    [(SECOND, "--model", "robust"), (THIRD, "--preset", "analyst"), (FOURTH, "--preset", "analyst")],
)
def test_the_saved_state_carries_on_with_no_backlog(tmp_path, release, flag, name):
    state = shutil.copy("settings/state.json", tmp_path)
    morning = ("changes", "prices", flag, name, "--state", state, "--format", "csv")
    promised = pd.read_csv(f"outputs/{name}-changes.csv")
    expected = promised[promised.date > release.cases.STATE_DATE]
    columns = ["ticker", "kind", "date"]
    assert volcp(*morning, "--date", release.cases.STATE_DATE).csv.empty
    assert volcp(*morning).csv[columns].to_numpy().tolist() == expected[columns].to_numpy().tolist() != []
    assert volcp(*morning).csv.empty


def test_the_saved_state_of_a_portfolio_tells_only_its_later_news(tmp_path, monkeypatch):
    monkeypatch.chdir(FOURTH.folder)
    state = shutil.copy("settings/book-state.json", tmp_path)
    line = FOURTH.cases.OUTPUTS["analyst-book-changes.json"].replace("--since 2021-06", "")
    promised = FOURTH.read_json("outputs/analyst-book-changes.json")["book_changes"]
    later = [(news["kind"], news["date"]) for news in promised if news["date"] > FOURTH.cases.STATE_DATE]
    found = volcp(*line.split(), "--state", state).json["book_changes"]
    assert [(news["kind"], news["date"]) for news in found] == later
    assert 0 < len(later) < len(promised)
