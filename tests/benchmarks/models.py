"""Both models side by side, on the tickers with every day. The sectors are in sp500-labels.csv, beside the prices."""

import pandas as pd

from tests.benchmarks.timing import report
from tests.support.yardsticks import (
    complete_tickers,
    fresh_shocks,
    names_kept,
    planted_recovery,
    sector_lift,
    steadiness,
    wholeness,
)
from volcp_tui import Replay


def measure(data):
    sectors = pd.read_csv(data.with_name("sp500-labels.csv"), index_col="ticker").sector
    complete = complete_tickers(Replay.from_path(data))
    for model in ("paper", "robust"):
        print(f"  {model}")
        _measure_tickers(Replay.from_path(data, tickers=complete, model=model))
        report("planted groups, adjusted Rand index", f"{planted_recovery(model=model):.3f}")
        labelled = Replay.from_path(data, tickers=[name for name in complete if name in sectors], model=model)
        for name, replay in (("", labelled), (", relative", labelled.with_settings(relative=True))):
            report(f"clusters from day to day{name}", f"{steadiness(replay):.3f}")
            report(f"pairs share a sector, times chance{name}", f"{sector_lift(replay, sectors):.2f}")
        _measure_alarms("the sample's", Replay.from_path(model=model))


def measure_episodes(data):
    complete = complete_tickers(Replay.from_path(data))
    for model in ("paper", "robust"):
        for method in ("average", "episodes"):
            print(f"  {model}, {method}")
            replay = Replay.from_path(data, tickers=complete, model=model, method=method)
            report("whole on crisis dates; young members", "{:.3f}; {:.3f}".format(*wholeness(replay)))
            report("agreement from day to day", f"{steadiness(replay):.3f}")
            report("planted groups, adjusted Rand index", f"{planted_recovery(model=model, method=method):.3f}")
        report("names kept to the next day", f"{names_kept(replay):.1%}")


def _measure_tickers(replay):
    _measure_alarms(f"{len(replay.tickers)} tickers'", replay)
    report("log score from 2006", f"{replay.score('2006').log_score:.4f}")
    shocks = fresh_shocks(replay)
    report("fresh shocks that read as down", f"{(shocks.vol < shocks.vol_before).sum()} of {len(shocks)}")


def _measure_alarms(whose, replay):
    score = replay.score()
    figures = f"{score.borne_out:.1%} borne out, {score.wrong_way:.1%} wrong way, {score.caught:.1%} of rises caught"
    report(f"{whose} alarms", f"{score.alarms_per_year:.2f} a year, {figures}")
    for kind, calls in score.calls.items():
        outcomes = f"{calls['borne_out']:.1%} borne out, {calls['wrong_way']:.1%} wrong way"
        report(f"{whose} {kind} calls", f"{calls['per_year']:.2f} a year, {outcomes}")
