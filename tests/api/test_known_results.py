"""Planted groups, well-known days, and the paper's results."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy.cluster import hierarchy

from tests.support.prices import planted_prices
from tests.support.yardsticks import adjusted_rand_index, fresh_shocks
from volcp_tui import Replay


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.many_cases
def test_planted_groups_come_back(seed):
    found = Replay.from_prices(planted_prices(groups=4, size=15, days=700, seed=seed)).at().tickers.cluster
    assert adjusted_rand_index(found, found.index.str[0]) >= 0.9


@pytest.mark.parametrize(("ticker", "date"), [("CHF", "2015-01-15"), ("GBP", "2016-06-24")])
def test_the_samples_famous_days(sample, ticker, date):
    row = sample.at(date).tickers.loc[ticker]
    assert (row.age, row.since, row.from_start) == (1, pd.Timestamp(date), False)


@pytest.mark.parametrize(
    ("date", "masses"),
    [
        ("2008-09-29", {"2007-07": 0.84}),
        ("2009-02-23", {"2008-09": 0.98}),
        ("2009-05-05", {"2008-09": 0.64, "2008-12": 0.15, "2009-02": 0.07}),
    ],
)
def test_the_papers_amazon_posteriors(sp500, date, masses):
    posterior = sp500.at(date).posterior("AMZN")
    assert {month: round(posterior[month].sum(), 2) for month in masses} == masses


def test_the_papers_clusters(sp500_path, complete):
    snapshot = Replay.from_path(sp500_path, tickers=complete[:80]).at("2009-07-16")
    names = snapshot.tickers.index
    assert tuple(snapshot.tickers.loc["AMZN", ["age", "since"]]) == (79, pd.Timestamp("2009-03-25"))
    subtrees = [set(names[node.pre_order()]) for node in hierarchy.to_tree(snapshot.linkage, rd=True)[1]]
    assert {"AFL", "AVB", "AON", "BK", "BXP", "ALL", "BAC"} in subtrees
    assert {"APA", "AZO", "CHK", "AAPL", "AGN", "CL", "CINF"} in subtrees
    assert {"ABT", "AXP", "CAT", "AVY", "BBY"} in subtrees


def test_the_reference_posteriors(sp500, reference_path):
    for case in json.loads((reference_path / "posteriors.json").read_text()):
        snapshot = sp500.at(case["date"])
        row = snapshot.tickers.loc[case["ticker"]]
        assert (row.age, row.since) == (case["age"], pd.Timestamp(case["since"]))
        posterior = snapshot.posterior(case["ticker"]).rename(lambda date: str(date.date()))
        assert posterior.to_dict() == pytest.approx(case["posterior"], abs=1e-6)
        for name in ("mu", "alpha", "sigma", "next_return"):
            expected = [case[name], *case[f"{name}_95"]]
            assert list(row[[name, f"{name}_low", f"{name}_high"]]) == pytest.approx(expected, rel=1e-6)


def test_the_reference_distances(sp500, reference_path):
    expected = pd.read_csv(reference_path / "w1_2009-07-16.csv", index_col=0)
    found = sp500.at("2009-07-16").distances.loc[expected.index, expected.columns]
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-6)


def test_the_markets_events(sp500, sp500_path, complete):
    peaks = {"1998-09": 0.21, "2002-07": 0.26, "2007-08": 0.26, "2008-10": 0.48, "2011-08": 0.81}
    events = Replay.from_path(sp500_path, tickers=complete).events()
    assert {month: round(events.share[month].item(), 2) for month in peaks} == peaks
    months = list(sp500.events().index.strftime("%Y-%m"))
    assert set(peaks) <= set(months)
    assert len(months) < 10


def test_the_scores_of_the_papers_prior_and_of_fitted_ones(sp500_path, complete):
    replay = Replay.from_path(sp500_path, tickers=complete)
    assert round(replay.score("2006").log_score, 3) == 2.538
    for extra, target in (([], 2.612), (["leverage"], 2.616)):
        fitted = replay.calibrate("2005", fit=["a", "b", "delta0", "delta1", "hazard", *extra])
        assert replay.with_settings(**fitted.values).score("2006").log_score >= target


def test_no_shock_reads_as_calm_unless_the_days_before_were_wilder(sp500):
    xom = sp500.at("2008-10-10").tickers.loc["XOM"]
    assert xom.vol > 4 * xom.vol_before
    shocks = fresh_shocks(sp500)
    read_down = shocks[shocks.vol < shocks.vol_before]
    assert len(read_down) < len(shocks) / 100
    assert (read_down.vol_before > 1).all()
