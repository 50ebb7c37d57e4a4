"""The one kind of worker: a thread that answers the latest request with a message."""

import threading
from collections.abc import Callable
from typing import Generic, TypeVar

from textual.message import Message

from volcp_tui.ui.workers.messages import Post, WorkerFailed

Request = TypeVar("Request")


class Superseded(BaseException):
    """Raised inside a job to drop it. It is not an Exception, so that no handler for bad input swallows it."""


class Worker(Generic[Request]):
    """This is a daemon thread rather than a Textual worker, which the app would have to wait for when it quits.

    `work` turns a request into the message to post, if there is one. Before that the worker waits `rest_seconds`, so
    that a key which is held down starts no work. With `repeat_seconds`, the last request is worked on again whenever
    none has come for that long.

    An exception in `work` is posted as `WorkerFailed`, and the thread goes on. If keys may be waiting for the answer,
    `on_failure` gives the message that releases them.
    """

    def __init__(
        self,
        name: str,
        work: Callable[[Request], Message | None],
        post: Post,
        *,
        rest_seconds: float = 0,
        repeat_seconds: float | None = None,
        on_failure: Callable[[Request], Message] | None = None,
    ) -> None:
        self._work = work
        self._post = post
        self._rest_seconds = rest_seconds
        self._repeat_seconds = repeat_seconds
        self._on_failure = on_failure
        self._last_new: Request | None = None
        """What `submit_if_new` last let through."""
        self._changed = threading.Condition()
        self._request: Request | None = None
        self._has_new_request = False
        self._is_working = False
        self._is_stopped = False
        threading.Thread(target=self._serve, name=name, daemon=True).start()

    @property
    def is_idle(self) -> bool:
        """A repeat of the last request does not count as work."""
        with self._changed:
            return not (self._has_new_request or self._is_working)

    @property
    def is_superseded(self) -> bool:
        """Whether the job in hand is no longer wanted."""
        return self._has_new_request or self._is_stopped

    def submit(self, request: Request) -> None:
        with self._changed:
            self._request = request
            self._has_new_request = True
            self._changed.notify()

    def submit_if_new(self, request: Request) -> None:
        """Every redraw asks again for what is missing, and that must not start the work afresh."""
        if request != self._last_new:
            self._last_new = request
            self.submit(request)

    def pause(self, seconds: float = 0) -> None:
        """Wait inside a job, and drop that job if a newer request comes meanwhile."""
        if self._wait_until_superseded(seconds):
            raise Superseded

    def stop(self) -> None:
        with self._changed:
            self._is_stopped = True
            self._changed.notify()

    def _wait_until_superseded(self, seconds: float | None) -> bool:
        with self._changed:
            return self._changed.wait_for(lambda: self.is_superseded, seconds)

    def _next_request(self) -> Request | None:
        with self._changed:
            self._is_working = False
            self._wait_until_superseded(self._repeat_seconds)
            self._is_working = self._has_new_request
            self._has_new_request = False
            request = None if self._is_stopped else self._request
            if self._repeat_seconds is None:
                self._request = None  # it may hold a market, which must not outlast its use
            return request

    def _serve(self) -> None:
        while not self._is_stopped:
            self._serve_one(self._next_request())

    def _serve_one(self, request: Request | None) -> None:
        if request is None:
            return
        try:
            if self._rest_seconds:
                self.pause(self._rest_seconds)
            if answer := self._work(request):
                self._post(answer)
        except Superseded:
            return
        except Exception as error:
            if self._on_failure:
                self._post(self._on_failure(request))
            self._post(WorkerFailed(error))
