"""A panel that is too slow to draw on every key."""

import time

from textual.timer import Timer

from volcp_tui.ui.widgets.panel import Panel

_KEY_REST_SECONDS = 0.07
_STALEST_SECONDS = 0.4


class ChartPanel(Panel):
    """It follows the state once the keys rest, so it must name the ticker and date that it shows."""

    _timer: Timer | None = None
    _stale_since = 0.0

    @property
    def is_waiting(self) -> bool:
        return self._timer is not None

    def state_changed(self) -> None:
        if self._timer is None:
            self._stale_since = time.monotonic()
        elif time.monotonic() - self._stale_since < _STALEST_SECONDS:
            self._timer.stop()
        else:
            return  # a key is being held down, so let the timer run out
        self._timer = self.set_timer(_KEY_REST_SECONDS, self._catch_up)

    def history_arrived(self) -> None:
        if not self.is_waiting:
            self.redraw()

    def _catch_up(self) -> None:
        self._timer = None
        self.redraw()
