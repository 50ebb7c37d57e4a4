"""The distances and the tree of one date. Each is worked out when it is first asked for."""

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.cluster import distances, tree
from volcp_tui.cluster.catalogue import METRICS, function_named
from volcp_tui.cluster.posteriors import Posteriors
from volcp_tui.errors import InputError

MOST_TICKERS = 10_000
"""At this size the distances take 400 MB, and SciPy's linkage copies them."""


def can_have_matrix(ticker_count: int) -> bool:
    return ticker_count <= MOST_TICKERS


class Distances:
    """A `position` is a ticker's place among the posteriors."""

    def __init__(self, posteriors: Posteriors, metric: str, linker: tree.Linker = tree.link) -> None:
        self.metric = metric
        self._posteriors = posteriors
        self._linker = linker
        self._condensed: Floats | None = None  # not a cached_property, whose one lock would stall other threads
        self._linkages: dict[str, Floats] = {}

    @property
    def condensed(self) -> Floats:
        """The whole matrix, in SciPy's condensed form."""
        if not can_have_matrix(len(self._posteriors)):
            raise InputError(
                f"{len(self._posteriors):,} active tickers are too many to cluster by distance: past {MOST_TICKERS:,}, "
                "the matrix would not fit in memory. Choose fewer with --tickers, or group with --method episodes"
            )
        if self._condensed is None:
            self._condensed = distances.pairwise(self._posteriors, self.metric)
        return self._condensed

    def linkage(self, method: str) -> Floats:
        if method not in self._linkages:
            self._linkages[method] = self._linker(self.condensed, method)
        return self._linkages[method]

    def row(self, position: int) -> Floats:
        """One row of the whole matrix."""
        count = len(self._posteriors)
        row: Floats = distances.between(self.condensed, count, np.array([position]), np.arange(count))[0]
        return row

    def between(self, rows: Ints, columns: Ints) -> Floats:
        """From the tickers at the positions `rows` to those at `columns`, without making the whole matrix."""
        if self._condensed is not None:
            return distances.between(self._condensed, len(self._posteriors), rows, columns)
        needed = np.union1d(rows, columns)
        places = (np.searchsorted(needed, positions) for positions in (rows, columns))
        return distances.between(distances.pairwise(self._posteriors.subset(needed), self.metric), len(needed), *places)

    def from_one(self, position: int) -> Floats:
        """As `row`, but without making the whole matrix if the metric allows."""
        metric = METRICS[self.metric]
        if self._condensed is not None or metric.centre is None:
            return self.row(position)
        # One ticker is its own barycentre.
        row: Floats = function_named(metric.centre)(np.array([position]), self._posteriors) ** (1 / metric.power)
        return row

    def nearest(self, position: int, count: int) -> list[tuple[int, float]]:
        """The positions of the closest other tickers, each with its distance."""
        row = self.from_one(position)
        closest = np.argsort(row, kind="stable")[: count + 1].tolist()
        return [(other, float(row[other])) for other in closest if other != position][:count]
