"""The calls whose results version 1.3.0 fixes. `release.py` says what each part is."""

from pathlib import Path

from tests.support.cli import volcp

_BOOK = "--holdings settings/broker.csv --currency USD"
_TRADES = "--trade BANK1=-50% --trade LONE0=+5pp"
_UNDER_THE_ANALYST_PRESET = {
    "snapshot.csv": "snapshot prices --format csv --date 2021-06-16",
    "changes.txt": "changes prices --since 2021-03",
    "changes.csv": "changes prices --since 2021 --format csv",
    "book-changes.json": f"changes prices --since 2021-06 --format json {_BOOK}",
    "risk.csv": f"risk prices --date 2021-06-15 --format csv {_BOOK}",
    "risk.json": f"risk prices --date 2021-06-15 --format json {_BOOK}",
    "trial.json": f"risk prices --format json {_BOOK} {_TRADES}",
    "stress.csv": f"stress prices --format csv {_BOOK}",
    "stress.json": f"stress prices --start 2021-06-11 --end 2021-06-25 --format json {_BOOK} {_TRADES}",
    "episodes.csv": "episodes prices --format csv",
    "score.json": "score prices --format json --tickers BANK0,BANK1,BANK2",
}
OUTPUTS = {
    **{f"analyst-{name}": f"{line} --preset analyst" for name, line in _UNDER_THE_ANALYST_PRESET.items()},
    "paper-risk.json": f"risk prices --format json {_BOOK}",
    "check.json": f"check prices --format json {_BOOK}",
}

EXIT_CODES = (
    "stress prices",
    "risk prices --holdings settings/broker.csv",
    "risk prices --holdings settings/broker.csv --currency JPY",
    f"risk prices {_BOOK} --trade LONE0=-50%",
    f"changes prices --preset analyst --date 2021-06-14 --exit-code {_BOOK}",
    "snapshot prices --peers",
)

SIMULATION = "--count 2 --days 12 --groups 2 --seed 3 --preset analyst"

EXPRESSIONS = """
    analyst.book_changes("2021-06")
    analyst.stress(start="2021-06-11", end="2021-06-25", trades="BANK1=-50%")
    analyst.score().caught_early
    risk.book
    risk.holdings
    risk.episodes
    risk.backtest.tail(3)
    analyst.risk(trades=["BANK1=-50%", "LONE0=1000"]).before
""".strip().splitlines()

STATE_DATE = "2021-06-14"
"""The saved states are from the first morning of the banks' rise."""


def python_names():
    from volcp_tui import Replay

    analyst = Replay.from_path("prices", preset="analyst", holdings="settings/broker.csv", currency="USD", cache=False)
    return {"analyst": analyst, "risk": analyst.risk(date="2021-06-15")}


async def save_files():
    """Have the release write the files that it reads back."""
    from volcp_tui.ui.actions.table import COMMANDS

    for name, flags in (("state.json", []), ("book-state.json", _BOOK.split())):
        Path("settings", name).unlink(missing_ok=True)
        morning = ("changes", "prices", "--preset", "analyst", "--state", f"settings/{name}", *flags)
        volcp(*morning, "--since", "2021-04", "--date", STATE_DATE)
        Path("settings", f".volcp-{name}.lock").unlink(missing_ok=True)
    Path("settings/actions.txt").write_text("\n".join(COMMANDS) + "\n")
