"""The calls whose results version 1.1.0 fixes. `release.py` says what each part is."""

import os
import pickle
import shutil
import tempfile
from pathlib import Path

import pandas as pd

from tests.support.app import running
from tests.support.cli import volcp

_UNDER_EACH_MODEL = {
    "snapshot.txt": "snapshot prices --date 2020-11-06",
    "snapshot.csv": "snapshot prices --format csv --date 2020-11-06",
    "relative.csv": "snapshot prices --format csv --relative --watch A0,B1",
    "distances.csv": "distances prices --watch A0,A1,B0",
    "history.csv": "history prices --watch A0 --start 2020-10-06 --end 2020-10-08 --with-clusters",
    "changes.txt": "changes prices --since 2020-09",
    "changes.md": "changes prices --since 2020-10 --date 2020-10 --format markdown",
    "changes.csv": "changes prices --since 2019 --format csv",
    "changes.json": "changes prices --date 2020-11-06 --format json",
    "regimes.txt": "regimes prices --watch A0,B0",
    "regimes.csv": "regimes prices --format csv --date 2020-11",
    "regimes.json": "regimes prices --format json --watch settings/watch.txt",
    "events.json": "events prices --format json",
    "score.json": "score prices --format json",
    "score.txt": "score prices --tickers A0,B0",
}
OUTPUTS = {
    **{
        f"{model}-{name}": f"{line} --model {model}"
        for model in ("paper", "robust")
        for name, line in _UNDER_EACH_MODEL.items()
    },
    "snapshot.json": "snapshot prices --format json --support 6 --watch A0,C2,C3",
    "snapshot-tuned.csv": (
        "snapshot prices --format csv --model robust --change-size 0.4 --change-bias 0 --hazard 0.01 --leverage 0.5 "
        "--feedback 0.3 --no-relative --watch A0,B0"
    ),
    "snapshot-saved.csv": "snapshot prices --format csv --config settings/volcp-settings.toml",
    "snapshot-repaired.csv": "snapshot odd --format csv --repair --levels US10Y --layout wide --timezone Asia/Tokyo",
    "snapshot-corrected.csv": "snapshot odd --format csv --corrections settings/corrections.csv --no-repair",
    "check.json": "check odd --format json --levels US10Y",
    "corrections.csv": "check odd --suggest-corrections",
}

EXIT_CODES = (
    "changes prices --exit-code --date 2020-11-06",
    "changes prices --exit-code --date 2020-06-03",
    "changes prices --max-age 5",
    "changes prices --since 2030",
    "changes prices --state settings/watch.txt",
    "changes prices --watch NONE",
    "report prices --watch A0",
    "report prices --since 2030",
    "snapshot prices --model robust --b 1",
    "snapshot odd --relative",
    "snapshot prices --output settings/volcp-settings.toml",
    "prices --fresh",
)

SIMULATION = "--count 2 --days 12 --groups 2 --seed 3 --model robust"

EXPRESSIONS = """
    replay.changes(since="2020-10", date="2020-10")
    replay.changes(date="2020-11-06")
    robust.changes("2020-09")
    robust.with_settings(watch="A0").changes("2019").ticker.tolist()
    robust.regimes(ticker="A0", date="2020-11")
    robust.history("A0")[-2:]
    robust.at("2020-11-06").tickers[-3:]
    robust.at("2020-11-06").clusters
    robust.at().posterior("A0").nlargest(2)
    robust.with_settings(relative=True).at().tickers[:2]
    pickle.loads(pickle.dumps(robust)).at().tickers.vol
    Replay.from_prices(frame[:-3], model="robust").append(frame[-3:]).at().tickers.vol
    Replay.from_path("odd", repair=True, levels="US10Y").at().tickers.vol
    len(replay.plot("A0", date="2020-11", start="2020-06", panels="paper").axes)
    len(robust.plot("A0", panels=["price", "posterior"]).axes)
    type(replay.at().plot(kind="timeline")).__mro__[1].__name__
    type(replay.at().plot(cluster=1)).__mro__[1].__name__
    type(replay.at().plot(tickers="A0,B0")).__mro__[1].__name__
    robust.settings.model.name
    robust.settings.model.hazard
    robust.settings.clustering.height
    [score.alarms, score.alarms_per_year, score.borne_out, score.wrong_way, score.large_rises, score.caught]
    score.by_ticker
    sorted(robust.calibrate("2020-04", fit=["change_size"]).values)
""".strip().splitlines()

STATE_DATE = "2020-11-06"
"""The saved state is from that morning, when C2 was stale and a download had left out C0."""


def python_names():
    from volcp_tui import Replay

    robust = Replay.from_path("prices", model="robust")
    return {
        "pickle": pickle,
        "Replay": Replay,
        "replay": Replay.from_path("prices"),
        "robust": robust,
        "frame": pd.read_csv("prices/wide.csv", index_col=0, parse_dates=True),
        "score": robust.score(),
    }


async def save_files():
    """Have the release write the files that it reads back."""
    from volcp_tui.ui.actions.table import COMMANDS
    from volcp_tui.ui.place import PlaceFile

    volcp("check", "odd", "--suggest-corrections", "--output", "settings/corrections.csv")
    Path("settings/state.json").unlink(missing_ok=True)
    morning = ("changes", "prices", "--model", "robust", "--state", "settings/state.json")
    volcp(*morning, "--date", "2020-11-02")
    all_but_one = ",".join(pd.read_csv("prices/wide.csv", index_col=0).columns.drop("C0"))
    volcp(*morning, "--date", STATE_DATE, "--tickers", all_but_one)
    Path("settings/actions.txt").write_text("\n".join(COMMANDS) + "\n")

    settings = Path("settings").absolute()
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(XDG_STATE_HOME=home, XDG_CONFIG_HOME=home)
        folder = Path(shutil.copytree("prices", Path(home, "prices")))
        async with running(folder, fresh=False) as user:
            await user.press(*"/b1", "enter", "escape", "*", "W", "m", *"g2020-11-02", "enter", "2", "p")
            await user.pilot.click("#save")
            await user.until(lambda: "volcp-settings.toml" in user.messages)
        Path("volcp-settings.toml").replace(settings / "volcp-settings.toml")
        (settings / "place.json").write_text(PlaceFile([folder]).path.read_text().replace(home, ""))
