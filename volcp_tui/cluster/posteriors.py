"""Many sparse distributions on one calendar."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.compiled.jit import kernel


@dataclass(frozen=True, eq=False)
class Posteriors:
    """Distribution i has `masses` at the increasing calendar `rows` in `offsets[i]:offsets[i + 1]`."""

    offsets: Ints
    rows: Ints
    masses: Floats

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def span(self, index: int) -> slice:
        return slice(self.offsets[index], self.offsets[index + 1])

    def one(self, index: int) -> tuple[Ints, Floats]:
        """One distribution's rows and masses."""
        return self.rows[self.span(index)], self.masses[self.span(index)]

    def subset(self, which: Ints) -> "Posteriors":
        sizes = np.diff(self.offsets)[which]
        offsets = np.concatenate([[0], np.cumsum(sizes)])
        entries = np.arange(offsets[-1]) + np.repeat(self.offsets[which] - offsets[:-1], sizes)
        return Posteriors(offsets, self.rows[entries], self.masses[entries])

    @cached_property
    def cumulative(self) -> Floats:
        """Each distribution's running total, ending on exactly 1. It takes memory, so it is kept for distances."""
        totals = np.empty(len(self.masses))
        _accumulate(self.offsets, self.masses, totals)
        return totals

    def cdfs(self, which: Ints, rows: Ints) -> Floats:
        """(len(which), len(rows)): each distribution's mass up to and including each of the increasing `rows`."""
        result = np.empty((len(which), len(rows)))
        _sample(self.offsets, self.rows, self.masses, which.astype(np.int64), rows.astype(np.int64), result)
        return result

    def median_rows(self) -> Ints:
        """For each distribution, the first row at which its running total reaches a half."""
        result = np.empty(len(self), np.int64)
        _find_medians(self.offsets, self.rows, self.masses, result)
        return result

    def barycentre_cdf(self, members: Ints, rows: Ints) -> Floats:
        """The W1 barycentre. On a line, the median of the quantile functions has the median of the CDFs for its CDF."""
        ordered = np.sort(self.cdfs(members, rows), axis=0)
        result: Floats = (ordered[(len(members) - 1) // 2] + ordered[len(members) // 2]) / 2
        return result

    def support(self, members: Ints) -> Ints:
        """The rows on which any of the members has an entry."""
        return np.unique(np.concatenate([self.one(member)[0] for member in members.tolist()]))


def rows_of_steps(offsets: Ints, steps: Ints, origins: Ints, rows: Ints) -> Ints:
    """Step s of distribution i lies on `rows[origins[i] + s]`. NumPy would make several copies of millions of steps."""
    result = np.empty(len(steps), np.int32)
    _look_up_rows(offsets, steps, origins, rows, result)
    return result


@kernel
def _look_up_rows(offsets: Ints, steps: Ints, origins: Ints, rows: Ints, result: Ints) -> None:
    for i, origin in enumerate(origins):
        for at in range(offsets[i], offsets[i + 1]):
            result[at] = rows[origin + steps[at]]


@kernel
def _accumulate(offsets: Ints, masses: Floats, totals: Floats) -> None:
    for i in range(len(offsets) - 1):
        total = 0.0
        for at in range(offsets[i], offsets[i + 1]):
            total += masses[at]
            totals[at] = min(total, 1.0)
        totals[offsets[i + 1] - 1] = 1.0


@kernel
def _find_medians(offsets: Ints, rows: Ints, masses: Floats, result: Ints) -> None:
    for i in range(len(result)):
        total = 0.0
        for at in range(offsets[i], offsets[i + 1]):
            total += masses[at]
            result[i] = rows[at]
            if total >= 0.5:
                break


@kernel
def _sample(offsets: Ints, rows: Ints, masses: Floats, which: Ints, wanted: Ints, result: Floats) -> None:
    for i in range(len(which)):
        at = offsets[which[i]]
        end = offsets[which[i] + 1]
        share = 0.0
        for column in range(len(wanted)):
            while at < end and rows[at] <= wanted[column]:
                share += masses[at]
                at += 1
            result[i, column] = 1.0 if at == end else min(share, 1.0)
