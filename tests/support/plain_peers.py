"""Peers and their surges written plainly from docs/peers.md, for closes with no gaps. It shares no package code."""

import numpy as np
import pandas as pd


def _multiples(returns):
    return returns / returns.abs().ewm(halflife=35, min_periods=20).mean().shift()


def correlations(prices, quarter):
    """Their sizes in the four quarters before, and 0 for a ticker's own. A ticker needs 126 days."""
    moves = (30 * _multiples(np.log(prices).diff()[1:]).clip(-4, 4)).round().fillna(0)
    quarters = moves.index.to_period("Q")
    moves = moves[(quarters >= quarter - 4) & (quarters < quarter)]
    moves = moves.loc[:, (moves != 0).sum() >= 126]
    scaled = (moves / np.sqrt((moves**2).sum())).to_numpy()
    return pd.DataFrame(np.abs(scaled.T @ scaled) * (1 - np.eye(scaled.shape[1])), moves.columns, moves.columns)


def near_peers(correlated):
    """The weight of each, from one ticker's correlations."""
    nearest = correlated[correlated > 0.3].nlargest(10)
    return (nearest / nearest[:2].min()).clip(upper=1) ** 8


def surges(prices):
    """G for each ticker, on each date with a return."""
    sizes = (50 * _multiples(np.log(prices).diff()[1:]).abs().clip(0.2, 5)).round() / 50
    near, wide = (pd.DataFrame(1.0, sizes.index, sizes.columns) for _ in range(2))
    for quarter, days in sizes.groupby(sizes.index.to_period("Q")):
        for ticker, correlated in correlations(prices, quarter).items():
            for means, weights in ((near, near_peers(correlated)), (wide, correlated[correlated > 0.3] ** 0)):
                mean = (days[weights.index] @ weights + 0.5) / (weights.sum() + 0.5)
                means.loc[days.index, ticker] = (50 * mean.astype(float)).round() / 50
    near, wide = (np.log(means).ewm(halflife=1.5, adjust=False).mean() for means in (near, wide))
    return np.maximum(wide, near - 0.1)
