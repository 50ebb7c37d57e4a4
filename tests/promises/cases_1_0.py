"""The calls whose results version 1.0.0 fixes. `release.py` says what each part is."""

import datetime as dt

import numpy as np
import pandas as pd

from tests.support.cli import volcp

OUTPUTS = {
    "snapshot.txt": "snapshot prices",
    "snapshot.csv": "snapshot prices --format csv --date 2020-05",
    "snapshot.json": "snapshot prices --format json --support 6",
    "snapshot-changed.json": "snapshot prices --format json --support 6 --changed-within 40 --clusters 2",
    "snapshot-tuned.csv": (
        "snapshot prices --format csv --a 1.5 --b 3e-4 --delta0 0.3 --delta1 2 --hazard 0.01 --duration-shape 2 "
        "--leverage 0.5 --feedback 0.3 --support all --metric w2 --method complete --cut 10"
    ),
    "snapshot-fitted.csv": "snapshot prices --format csv --config settings/volcp.toml --fitted-until 2020-04",
    "snapshot-read.csv": (
        "snapshot prices --format csv --tickers A0,B1 --labels settings/labels.csv --values prices --date-column Date "
        "--date-format ymd --decimal point --encoding utf-8 --metric tv --method barycentre"
    ),
    "distances.csv": "distances prices",
    "history.csv": "history prices --start 2020-06-11 --end 2020-06-12",
    "history-clusters.csv": "history prices --start 2020-06-12 --end 2020-06-12 --with-clusters",
    "events.txt": "events prices",
    "events.csv": "events prices --format csv",
    "events.json": "events prices --format json",
    "check.txt": "check prices --all --strict",
    "check.json": "check odd --format json --price-column Close",
    "score.txt": "score prices",
    "score.json": "score prices --format json --start 2020-03 --end 2020-05",
    "calibrate.toml": "calibrate prices --until 2020-04 --hazard 0.01 --fit-leverage --fit-feedback",
}

EXIT_CODES = (
    "--version",
    "--help",
    "--completion zsh",
    "check odd",
    "check odd --strict",
    "check odd/empty.csv",
    "snapshot nowhere",
    "snapshot prices --date 1999",
    "snapshot prices --hazard 2",
    "snapshot prices --no-such-flag",
    "snapshot prices --output /dev/full",
    "prices --follow --ascii",
)

SIMULATION = "--count 2 --days 12 --groups 2 --seed 3"

EXPRESSIONS = """
    replay.tickers
    replay.dates[-3:]
    replay.history("A0")[-2:]
    replay.events()
    replay.events(date="2020-03")
    replay.at().date
    replay.at(date=dt.date(2020, 5, 30)).date
    replay.at(np.datetime64("2020-05-29")).date
    replay.at().tickers
    replay.at().clusters
    replay.at().distances
    replay.at().linkage
    replay.at(cut=5, metric="w2", method="single").clusters
    replay.at(clusters=2).settings.grouping.clusters
    replay.with_settings(support=4).at().posterior(ticker="B0")
    replay.settings.model.b
    replay.settings.model.support
    replay.settings.grouping.metric
    replay.settings.grouping.method
    replay.settings.grouping.cut
    replay.settings.reading.values
    replay.settings.date
    Replay.from_path(path=["prices"], config="settings/volcp.toml").settings.fitted_until
    Replay.from_prices(frame, config=None, b=1e-4).at().tickers
    Replay.from_prices(prices=frame[:-3]).append(new_rows=frame[-3:]).at().tickers
    [(n.kind, n.ticker, n.file, n.date, n.message) for n in Replay.from_path("odd/X.csv").notes]
    score.log_score
    score.coverage
    score.days
    score.median_age
    score.by_ticker
    fit.values
    fit.before.log_score
    fit.after.days
    fit.caution
    issubclass(InputError, ValueError)
    isinstance(replay.at(), Snapshot)
""".strip().splitlines()


def python_names():
    from volcp_tui import InputError, Replay, Snapshot

    replay = Replay.from_path("prices")
    return {
        "dt": dt,
        "np": np,
        "InputError": InputError,
        "Replay": Replay,
        "Snapshot": Snapshot,
        "replay": replay,
        "frame": pd.read_csv("prices/wide.csv", index_col=0, parse_dates=True),
        "score": replay.score(start="2020-03", end="2020-05"),
        "fit": replay.calibrate(until="2020-04", fit=["b"]),
    }


async def save_files():
    volcp(*OUTPUTS["calibrate.toml"].split(), "--output", "settings/volcp.toml")
