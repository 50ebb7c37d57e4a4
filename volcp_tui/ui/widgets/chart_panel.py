"""A panel that is too slow to draw on every key."""

import time

from textual.timer import Timer

from volcp_tui.ui.widgets.panel import Panel

_KEY_REST_SECONDS = 0.07
_WRITING_SECONDS = 0.002
"""Textual's thread that writes to the terminal gets this long to itself, or it would wait for the GIL."""
_STALEST_SECONDS = 0.4
_LEAST_SECONDS_BETWEEN_TAPS = 0.15
"""Keys that come faster are being held down."""


class ChartPanel(Panel):
    """It follows the rest of the screen, so it must name the ticker and date that it shows.

    After a single key it follows at once, and while one is held down only now and then.
    """

    IS_SLOW = True

    is_waiting = False
    _timer: Timer | None = None
    _changed_at = 0.0
    _stale_since = 0.0

    def state_changed(self) -> None:
        now = time.monotonic()
        is_tap = now - self._changed_at >= _LEAST_SECONDS_BETWEEN_TAPS
        self._changed_at = now
        if not self.is_waiting:
            self.is_waiting = True
            self._stale_since = now
            if is_tap:
                self.call_after_refresh(self.set_timer, _WRITING_SECONDS, self._catch_up)
            else:
                self._timer = self.set_timer(_KEY_REST_SECONDS, self._catch_up)
        elif self._timer and now - self._stale_since < _STALEST_SECONDS:
            self._timer.stop()
            self._timer = self.set_timer(_KEY_REST_SECONDS, self._catch_up)

    def history_arrived(self) -> None:
        if not self.is_waiting:
            self.redraw()

    def _catch_up(self) -> None:
        self.is_waiting = False
        self._timer = None
        self.redraw()
