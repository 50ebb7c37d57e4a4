"""Exponentially weighted averages."""

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.compiled.jit import kernel


def ewma(values: Floats, decay: float) -> Floats:
    """At each place, the mean of the values up to it, each of which weighs `decay` times as much as the next."""
    means = np.empty(len(values))
    _fill_means(np.require(values, np.float64, ["C", "W"]), decay, means)
    return means


@kernel
def _fill_means(values: Floats, decay: float, means: Floats) -> None:
    mean = 0.0
    weight = 0.0
    for at in range(len(values)):
        # Dividing by the weight gathered so far makes this a true average from the first value on.
        weight = decay * weight + 1.0
        mean += (values[at] - mean) * (1.0 / weight)  # this division need not wait for the mean
        means[at] = mean
