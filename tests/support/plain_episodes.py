"""Episodes written plainly from docs/episodes.md, sharing no code with the package."""

from itertools import pairwise

import numpy as np
import pandas as pd
from scipy import ndimage, signal

BIN = 0.01
BINS = 864


def age(day, today):
    """The weekdays after `day`, up to and including `today`."""
    return len(pd.bdate_range(day + pd.Timedelta(days=1), today))


def valley_ages(by_age, cut):
    edges = 21 * (np.exp(BIN * np.arange(BINS + 1)) - 1)
    counts = np.zeros(BINS)
    for days, mass in by_age.items():
        counts += mass * (np.minimum(edges[1:], days + 1) - np.maximum(edges[:-1], days)).clip(0)
    heights = np.sqrt(ndimage.gaussian_filter1d(counts, cut / (252 + 21) / BIN))
    peaks = signal.find_peaks(np.pad(heights, 1), prominence=0.01)[0] - 1
    lowest = [left + heights[left:right].argmin() for left, right in pairwise(peaks)]
    return [(edges[at] + edges[at + 1]) / 2 for at in lowest]


def episodes(tables, today, cut):
    """`tables` has "rise" and "fall": for daily tickers, each a DataFrame of masses, dates by tickers.

    Gives each episode's name, with its members' chances and its span.
    """
    found = {}
    for direction, table in tables.items():
        ages = pd.Series([age(day, today) for day in table.index], table.index)
        valleys = valley_ages(table.sum(axis=1).groupby(ages).sum(), cut)
        for _, stretch in table.groupby(ages.map(lambda days, valleys=valleys: sum(v < days + 0.5 for v in valleys))):
            chances = stretch.sum()[stretch.sum() >= 0.5]
            if len(chances) < 2:
                continue
            running = stretch[chances.index].sum(axis=1).cumsum() / chances.sum()
            earliest, first, last, latest = ((running >= share).idxmax() for share in (0.01, 0.1, 0.9, 0.99))
            day = stretch[earliest:latest].sum(axis=1).idxmax()
            found[f"{direction} {day.date()}"] = chances, (min(first, day), max(last, day))
    return found
