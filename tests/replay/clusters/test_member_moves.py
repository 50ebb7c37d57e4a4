import numpy as np

from volcp_tui import Replay
from volcp_tui.replay.clusters.member_moves import MemberMoves


def test_the_quantiles_are_those_of_the_members_that_had_begun(prices):
    prices.iloc[:100, 0] = None
    snapshot = Replay.from_prices(prices, clusters=1).at()
    (cluster,) = snapshot.clustering.clusters
    moves = MemberMoves(snapshot.section, cluster, 1, np.arange(50, 400))

    expected = np.log(prices / prices.iloc[cluster.since_row - 1]).iloc[50:]
    assert expected.iloc[-1].notna().all()
    np.testing.assert_allclose(moves.own, expected.iloc[:, 1], atol=1e-12)
    quantiles = expected.quantile([0.1, 0.5, 0.9], axis=1)
    np.testing.assert_allclose([moves.low, moves.median, moves.high], quantiles, atol=1e-12)
