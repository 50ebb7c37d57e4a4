"""A market's peers on its calendar: who they are in each quarter, and whether they shared a ticker's move."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Flags, Ints, as_dates
from volcp_tui.compiled.threads import map_threaded
from volcp_tui.display.wording import Move
from volcp_tui.model.interface import Observations
from volcp_tui.model.peers import NOBODY, USUAL_SIZE, capped, measure_days, peer_days, surges_of
from volcp_tui.model.ranges import day_sizes
from volcp_tui.replay.market.calendar import Calendar

_MONTHS_A_QUARTER = 3
_QUARTERS_COMPARED = 4
_LARGE_DAY = 3 * USUAL_SIZE
_LEAST_SHARE = 0.5
"""A move is shared if the near peers went this far with the ticker, on a log scale."""
_MOST_TIMES_ANY_PEER = 3
"""A day that dwarfs every near peer's is the ticker's own, even in a sell-off."""


class Peers:
    """Nothing for a row rests on a later one. Each matrix has a row for each series and a column for each date."""

    def __init__(self, observed: Sequence[Observations], step_rows: Sequence[Ints], calendar: Calendar) -> None:
        """`step_rows` has the calendar rows of each series' steps."""
        dates = as_dates(calendar.days)
        shape = len(observed), len(calendar)
        self._sizes = np.zeros(shape, np.uint16)
        moves = np.zeros(shape, np.int8)
        trading_days = np.cumsum(np.is_busday(dates), dtype=np.int64)  # a holiday of all series is no gap

        def measure(index: int) -> None:
            returns = observed[index].returns
            sizes = day_sizes(returns, observed[index].log_ranges)
            measure_days(returns, sizes, step_rows[index], trading_days, self._sizes[index], moves[index])

        list(map_threaded(measure, range(len(observed))))

        self._quarters = dates.astype("M8[M]").astype(np.int64) // _MONTHS_A_QUARTER
        self._near_sizes = np.zeros(shape, np.uint8)
        wide_sizes = np.zeros(shape, np.uint8)

        def choose_peers(quarter: int) -> Ints:
            earliest, first, stop = np.searchsorted(
                self._quarters, [quarter - _QUARTERS_COMPARED, quarter, quarter + 1]
            )
            days = peer_days(moves[:, earliest:first], capped(self._sizes[:, first:stop]))
            self._near_sizes[:, first:stop] = days.near_sizes
            wide_sizes[:, first:stop] = days.wide_sizes
            return days.near_peers

        quarters = np.unique(self._quarters).tolist()
        self._near_peers = dict(zip(quarters, map_threaded(choose_peers, quarters), strict=True))
        self.surges = list(map(surges_of, self._near_sizes, wide_sizes, step_rows))
        """For each series, at each of its steps. It is empty for one that has never had peers."""

    def near_peers(self, index: int, row: int) -> list[int]:
        """The indices of one series' near peers on this row, the closest first."""
        return [peer for peer in self._near_peers[self._quarters[row]][index].tolist() if peer != NOBODY]

    def moves_on(self, indices: Ints, rows: Ints, is_jump: Flags) -> NDArray[np.object_]:
        """For each pair of a series and a row, its `Move` as text if the day was a jump or a large one, or else None.

        Deep in a crisis the model expects large days, so that even a fall by a quarter may be no jump.
        """
        moves = np.full(len(indices), None)
        for place in np.flatnonzero(is_jump | (self._sizes[indices, rows] >= _LARGE_DAY)).tolist():
            move = self.move_of(indices[place], rows[place], rows[place])
            moves[place] = move and str(move)
        return moves

    def move_of(self, index: int, first_row: int, last_row: int) -> Move | None:
        """Whether the near peers' days grew or shrank with the series' own. None if no day had prices of both."""
        sizes = self._sizes[:, first_row : last_row + 1]
        own = capped(sizes[index]).tolist()
        near = self._near_sizes[index, first_row : last_row + 1].tolist()
        days = [day for day in zip(own, near, strict=True) if all(day)]
        if not days:
            return None
        largest_of_peers = int(sizes[self.near_peers(index, last_row)].max(initial=USUAL_SIZE))
        if sizes[index].max() > _MOST_TIMES_ANY_PEER * largest_of_peers:
            return Move.OWN
        own_change, near_change = (math.log(sum(each) / len(days) / USUAL_SIZE) for each in zip(*days, strict=True))
        return Move.SHARED if near_change * own_change >= _LEAST_SHARE * own_change**2 else Move.OWN
