"""Figures of prices and of levels have no unit in common, so they are never pooled."""

import numpy as np

from volcp_tui.arrays import Flags, Ints


def are_mostly_levels(is_level: Flags, labels: Ints) -> Flags:
    """Say for each label from 0 whether levels outnumber prices among those that bear it."""
    return np.bincount(labels, is_level) > np.bincount(labels) / 2


def of_commoner_kind(is_level: Flags) -> Flags:
    """Flag the prices, or the levels if there are more of those."""
    return is_level if np.count_nonzero(is_level) > len(is_level) / 2 else ~is_level
