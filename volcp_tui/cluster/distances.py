"""Distances between all pairs of posteriors, in SciPy's condensed order."""

from collections.abc import Callable

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.cluster import cityblock
from volcp_tui.cluster.posteriors import Posteriors
from volcp_tui.cluster.transport import fill_w2
from volcp_tui.compiled.cores import core_count
from volcp_tui.compiled.threads import run_parts
from volcp_tui.settings.values import Metric

_LEAST_FOR_THREADS = 200


def pairwise(posteriors: Posteriors, metric: Metric) -> Floats:
    count = len(posteriors)
    result = np.empty(count * (count - 1) // 2)
    if count >= 2:
        run_parts(_filler(posteriors, metric, result), core_count() if count >= _LEAST_FOR_THREADS else 1)
    return result


def _filler(posteriors: Posteriors, metric: Metric, result: Floats) -> Callable[[int, int], None]:
    """A function that fills one of several parts of `result`."""
    if metric == Metric.W2:
        places = posteriors.rows.astype(np.float64)
        cdf = posteriors.cumulative
        return lambda part, parts: fill_w2(posteriors.offsets, places, cdf, part, parts, result)
    vectors = cityblock.lay_out(posteriors, as_masses=metric == Metric.TOTAL_VARIATION)
    return lambda part, parts: cityblock.fill(vectors, part, parts, result)
