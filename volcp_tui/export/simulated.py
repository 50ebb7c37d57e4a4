"""A price directory drawn from the model, with the truth beside it."""

import secrets
import shutil
from pathlib import Path
from typing import Any

import numpy as np

from volcp_tui.errors import InputError
from volcp_tui.export.records import plain_values, write_json
from volcp_tui.model import simulation
from volcp_tui.progress import Progress, silent
from volcp_tui.settings.values import ModelSettings

TRUTH_FILE = "volcp-truth.json"
_FIRST_DATE = np.datetime64("2000-01-03")


def write_simulation(
    folder: Path, model: ModelSettings, count: int, days: int, groups: int, seed: int, progress: Progress = silent
) -> None:
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder}: it exists and is not an empty directory; simulate does not overwrite")
    if groups > count:
        raise InputError(f"--groups: {groups} is more than the number of tickers; the nearest valid value is {count}")
    if groups == 0 and model.a < 0.5:
        raise InputError("--groups 0 draws from the prior, which must not be vague: try --a 3 --b 1e-3 --delta0 0.05")
    existed = folder.exists()
    draft = (folder if existed else folder.parent) / f".volcp-{secrets.token_hex(6)}.tmp"
    draft.mkdir(parents=True)
    try:
        _fill(draft, model, count, days, groups, seed, progress)
        if existed:  # it may be the shell's own directory, so it stays
            for file in draft.iterdir():
                file.rename(folder / file.name)
        else:
            draft.rename(folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _fill(
    folder: Path, model: ModelSettings, count: int, days: int, groups: int, seed: int, progress: Progress
) -> None:
    rng = np.random.default_rng(seed)
    dates = plain_values(np.busday_offset(_FIRST_DATE, np.arange(days)))
    truth: list[dict[str, Any]] = []
    for index in range(count):
        progress("Simulating", index, count)
        ticker = f"S{index + 1:0{len(str(count))}}"
        if groups:
            group = index * groups // count
            changes = simulation.planted_changes(group, groups, days - 1)
            drawn = simulation.draw_planted(rng, model, changes, days - 1)
        else:
            changes = simulation.random_changes(rng, model, days - 1)
            drawn = simulation.draw_from_prior(rng, model, changes, days - 1)
        log_prices = np.concatenate([[0.0], np.cumsum(drawn.returns)])
        if not (np.abs(log_prices) < 600).all():
            raise InputError("these settings draw prices too large to store; lower --b, --delta0 or --feedback")
        rows = [f"{date},{price:.9g}\n" for date, price in zip(dates, (100 * np.exp(log_prices)).tolist(), strict=True)]
        (folder / f"{ticker}.csv").write_text("Date,Adj Close\n" + "".join(rows), encoding="utf-8")
        regimes = [
            {"since": dates[first + 1], "sigma": sigma}
            for first, sigma in zip([0, *changes], drawn.sigmas, strict=True)
        ]
        truth.append({"ticker": ticker, "group": group + 1 if groups else None, "regimes": regimes})
    with (folder / TRUTH_FILE).open("w", encoding="utf-8") as stream:
        write_json(stream, {"seed": seed, "tickers": truth})
