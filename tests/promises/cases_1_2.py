"""The calls whose results version 1.2.0 fixes. `release.py` says what each part is."""

from pathlib import Path

import pandas as pd

from tests.support.cli import volcp

_BOOK = "--holdings settings/book.csv"
_UNDER_EACH_PRESET = {
    "snapshot.txt": "snapshot prices --date 2021-06-15",
    "snapshot.csv": "snapshot prices --format csv --no-cache",
    "changes.txt": "changes prices --since 2021-04",
    "changes.csv": "changes prices --since 2021 --format csv",
    "book-changes.json": f"changes prices --since 2021-04 --format json {_BOOK}",
    "risk.txt": f"risk prices {_BOOK}",
    "risk.md": f"risk prices --format markdown {_BOOK}",
    "risk.csv": f"risk prices --format csv {_BOOK}",
    "risk.json": f"risk prices --format json {_BOOK}",
    "score.json": "score prices --format json --tickers BANK0,OIL0",
    "bars.csv": "history bars --start 2025-02-24",
}
OUTPUTS = {
    **{
        f"{preset}-{name}": f"{line} --preset {preset}"
        for preset in ("paper", "analyst")
        for name, line in _UNDER_EACH_PRESET.items()
    },
    "episodes.txt": "episodes prices --model robust",
    "episodes.csv": "episodes prices --model robust --format csv",
    "episodes.json": "episodes prices --model robust --format json",
    "check.json": "check bars --format json",
}

EXIT_CODES = (
    "risk prices",
    "risk prices --holdings settings/absent.csv",
    "episodes prices --method average",
    "snapshot prices --preset analyst --clusters 3",
    "snapshot prices --ranges",
    "snapshot bars --preset analyst --no-ranges",
    "fetch",
)

SIMULATION = "--count 2 --days 12 --groups 2 --seed 3 --preset analyst"

EXPRESSIONS = """
    analyst.at().tickers[:3]
    analyst.at().clusters
    analyst.episodes()
    analyst.settings.preset
    risk.date
    risk.book
    risk.holdings
    risk.gaps
    risk.episodes
    Replay.from_prices(bars[["Close"]], highs=highs, lows=lows, preset="analyst").at().tickers
    [score.calls, score.plain_rule, score.outlook]
""".strip().splitlines()

STATE_DATE = "2021-06-17"
"""The saved state is from that morning, in the midst of the banks' rise."""


def python_names():
    from volcp_tui import Replay

    analyst = Replay.from_path("prices", preset="analyst", cache=False)
    bars = pd.read_csv("bars/ABC.csv", index_col=0, parse_dates=True)
    return {
        "Replay": Replay,
        "analyst": analyst,
        "risk": analyst.risk({"BANK0": 0.5, "OIL0": 0.3, "TEL0": -0.1}, "2021-06-15"),
        "bars": bars,
        "highs": bars.High.to_frame("Close"),
        "lows": bars.Low.to_frame("Close"),
        "score": analyst.score(),
    }


async def save_files():
    """Have the release write the files that it reads back."""
    from volcp_tui.ui.actions.table import COMMANDS

    Path("settings/state.json").unlink(missing_ok=True)
    morning = ("changes", "prices", "--preset", "analyst", "--state", "settings/state.json")
    volcp(*morning, "--since", "2021-04", "--date", STATE_DATE)
    Path("settings/.volcp-state.json.lock").unlink(missing_ok=True)
    Path("settings/actions.txt").write_text("\n".join(COMMANDS) + "\n")
