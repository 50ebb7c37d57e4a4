"""A price directory drawn from the model, with the truth beside it."""

import secrets
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.errors import InputError
from volcp_tui.export.records import plain_values, write_json
from volcp_tui.model.catalogue import model_for
from volcp_tui.model.planting import planted_changes
from volcp_tui.settings.values import ModelSettings
from volcp_tui.support.progress import Progress, silent

TRUTH_FILE = "volcp-truth.json"
_FIRST_DATE = np.datetime64("2000-01-03")
_FIRST_PRICE = 100
_LARGEST_LOG_PRICE = 600


@dataclass(frozen=True)
class Simulation:
    model: ModelSettings
    ticker_count: int
    price_count: int
    groups: int
    """Planted groups, whose members change together. With none, each ticker's changes are drawn from the prior."""
    seed: int


def write_simulation(folder: Path, simulation: Simulation, progress: Progress = silent) -> None:
    existed = folder.exists()
    if existed and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder}: it exists and is not an empty directory; simulate does not overwrite")
    if simulation.groups > simulation.ticker_count:
        nearest = f"the nearest valid value is {simulation.ticker_count}"
        raise InputError(f"--groups: {simulation.groups} is more than the number of tickers; {nearest}")
    draft = (folder if existed else folder.parent) / f".volcp-{secrets.token_hex(6)}.tmp"
    draft.mkdir(parents=True)
    try:
        _fill(draft, simulation, progress)
        if existed:  # it may be the shell's own directory, so it stays
            for file in draft.iterdir():
                file.rename(folder / file.name)
        else:
            draft.rename(folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _fill(folder: Path, simulation: Simulation, progress: Progress) -> None:
    model = model_for(simulation.model)
    rng = np.random.default_rng(simulation.seed)
    dates = plain_values(np.busday_offset(_FIRST_DATE, np.arange(simulation.price_count)))
    return_count = simulation.price_count - 1
    digits = len(str(simulation.ticker_count))
    truth: list[dict[str, Any]] = []
    for index in range(simulation.ticker_count):
        progress("Simulating", index, simulation.ticker_count)
        ticker = f"S{index + 1:0{digits}}"
        group = index * simulation.groups // simulation.ticker_count
        planted = planted_changes(group, simulation.groups, return_count) if simulation.groups else None
        drawn = model.simulate(rng, return_count, planted)
        _write_prices(folder / f"{ticker}.csv", dates, drawn.returns)
        first_dates = [dates[step + 1] for step in (0, *drawn.changes)]
        regimes = [{"since": date, "sigma": sigma} for date, sigma in zip(first_dates, drawn.sigmas, strict=True)]
        truth.append({"ticker": ticker, "group": group + 1 if simulation.groups else None, "regimes": regimes})
    with (folder / TRUTH_FILE).open("w", encoding="utf-8") as stream:
        write_json(stream, {"seed": simulation.seed, "tickers": truth})


def _write_prices(path: Path, dates: list[str], returns: Floats) -> None:
    log_prices = np.concatenate([[0.0], np.cumsum(returns)])
    if not (np.abs(log_prices) < _LARGEST_LOG_PRICE).all():
        raise InputError("these settings draw prices too large to store; lower --b, --delta0 or --feedback")
    prices = (_FIRST_PRICE * np.exp(log_prices)).tolist()
    rows = [f"{date},{price:.9g}\n" for date, price in zip(dates, prices, strict=True)]
    path.write_text("Date,Adj Close\n" + "".join(rows), encoding="utf-8")
