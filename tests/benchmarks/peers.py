"""The analyst preset with peers and without. The other markets are in rough/, beside the prices."""

from tests.benchmarks.ranges import measure_score
from tests.benchmarks.timing import report
from tests.support.yardsticks import (
    RiseYardstick,
    chances_in_small_folders,
    complete_tickers,
    rise_chances,
    steadiness,
    wholeness,
)
from volcp_tui import Replay

_DATES = ("2007-02-28", "2008-09-19", "2011-08-08")


def measure(data):
    shares = Replay.from_path(data, tickers=complete_tickers(Replay.from_path(data)), preset="analyst")
    others = {path.name: Replay.from_path(path, preset="analyst") for path in sorted(data.parent.glob("rough/*/"))}
    others["the sample"] = Replay.from_path(preset="analyst")
    for peers in (True, False):
        print("  with peers: precision; recall; recall within five days" if peers else "  without peers")
        replay = shares.with_settings(peers=peers)
        _report_rises("at 0.5", replay)
        _report_rises("at 0.8", replay, threshold=0.8)
        _report_rises("at 0.5, from closes", replay.with_settings(ranges=False))
        _report_rises("at 0.5, in random folders of 12", replay, chances=chances_in_small_folders)
        for name, other in others.items():
            _report_rises(f"at 0.5, {name}", other.with_settings(peers=peers))
        measure_score(replay)
        for date in _DATES:
            report(f"tickers at 0.5 or more on {date}", (replay.at(date).tickers.p_rise >= 0.5).sum())
        report("episodes: agreement from day to day", f"{steadiness(replay):.3f}")
        report("episodes: whole on crisis dates; young members", "{:.3f}; {:.3f}".format(*wholeness(replay)))
    print("  the paper's preset")
    measure_score(Replay.from_path(data, tickers=complete_tickers(shares)))


def _report_rises(what, replay, threshold=0.5, chances=rise_chances):
    market = replay.at().section.market
    outcome = RiseYardstick(market).judge(chances(market), threshold)
    report(what, "; ".join(f"{share:.2%}" for share in outcome))
