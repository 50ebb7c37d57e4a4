"""A thread that only ever works on the latest request."""

import threading
from collections.abc import Callable
from typing import Generic, TypeVar

Request = TypeVar("Request")


class Superseded(BaseException):
    """Raised inside a job to drop it. Not an Exception, so that no handler for bad input swallows it."""


class LatestOnly(Generic[Request]):
    """A daemon thread rather than a Textual worker, which the app would have to wait for when it quits."""

    def __init__(
        self,
        handle: Callable[[Request], None],
        on_error: Callable[[Exception], object],
        repeat_seconds: float | None = None,
    ) -> None:
        """With `repeat_seconds`, the last request is handled again whenever none has come for that long."""
        self._handle, self._on_error, self._repeat_seconds = handle, on_error, repeat_seconds
        self._changed = threading.Condition()
        self._request: Request | None = None
        self._is_new = self._is_stopped = self._is_working = False
        threading.Thread(target=self._serve, daemon=True).start()

    @property
    def is_idle(self) -> bool:
        with self._changed:
            return not (self._is_new or self._is_working)

    @property
    def is_superseded(self) -> bool:
        return self._is_new or self._is_stopped

    def submit(self, request: Request) -> None:
        with self._changed:
            self._request, self._is_new = request, True
            self._changed.notify()

    def rest(self, seconds: float) -> bool:
        """From within a job: wait, and say whether a newer request came meanwhile."""
        with self._changed:
            return self._changed.wait_for(lambda: self.is_superseded, seconds)

    def stop(self) -> None:
        with self._changed:
            self._is_stopped = True
            self._changed.notify()

    def _serve(self) -> None:
        while True:
            with self._changed:
                self._is_working = False
                self._changed.wait_for(lambda: self.is_superseded, self._repeat_seconds)
                if self._is_stopped:
                    return
                request, self._is_working, self._is_new = self._request, self._is_new, False
            try:
                if request is not None:
                    self._handle(request)
            except Superseded:
                pass
            except Exception as error:
                self._on_error(error)
