"""Ranges beside closes and beside the plain rule. The rough bars are in rough/, beside the prices."""

from functools import partial

import numpy as np

from tests.benchmarks.timing import medians, report, report_ratio
from tests.support.yardsticks import RiseYardstick, complete_tickers, rise_chances
from volcp_tui import Replay
from volcp_tui.model.catalogue import model_for
from volcp_tui.replay.evaluation import plain_rule
from volcp_tui.replay.market.observations import observe


def measure(data):
    shares = Replay.from_path(data, tickers=complete_tickers(Replay.from_path(data)), model="robust")
    rough = {path.name: Replay.from_path(path, model="robust") for path in sorted(data.parent.glob("rough/*/"))}
    for name, closes in {"shares": shares, **rough}.items():
        for evidence, replay in (("closes", closes), ("ranges", closes.with_settings(ranges=True))):
            print(f"  {name}, {evidence}")
            measure_score(replay)
            if closes is shares:
                _measure_thresholds(replay.at().section.market)
    series = shares.at().section.market.series
    model = model_for(shares.settings.model)
    passes = (partial(_filter_all, model, series, uses_ranges) for uses_ranges in (True, False))
    report_ratio("filtering on ranges / on closes", *medians(*passes, repeats=9))


def _filter_all(model, series, uses_ranges):
    for one in series:
        model.filter(observe(one, uses_ranges=uses_ranges))


def measure_score(replay):
    score = replay.score()
    for name, figures in (("model", vars(score)), ("plain rule", score.plain_rule)):
        shares = "; ".join(f"{figures[key]:.1%}" for key in ("borne_out", "wrong_way", "caught", "caught_early"))
        report(f"{name}: alarms; borne out; wrong way; caught; early", f"{figures['alarms']}; {shares}")
    for kind, calls in score.calls.items():
        report(f"{kind} calls", f"{calls['per_year']:.2f} a year; {calls['borne_out']:.1%}; {calls['wrong_way']:.1%}")
    report("log score from 2006", f"{replay.score('2006').log_score:.4f}")


def _measure_thresholds(market):
    observed = [one.observations for one in market.filtered]
    yardstick = RiseYardstick(market)
    methods = {
        "model": (rise_chances(market), np.arange(0.1, 0.99, 0.01)),
        "plain rule": (list(map(plain_rule.signal, observed)), np.arange(1.2, 2, 0.01)),
    }
    for name, (signals, thresholds) in methods.items():
        outcomes = [yardstick.judge(signals, threshold) for threshold in thresholds]
        caught = [next((each.recall for each in outcomes if each.precision >= least), 0) for least in (0.8, 0.9)]
        report(f"{name}: caught at 80%; 90% borne out", "{:.1%}; {:.1%}".format(*caught))
