"""The app under Textual's Pilot."""

import asyncio
import threading
import time
from contextlib import asynccontextmanager

from textual import events

from volcp_tui.prices.series import PriceSeries
from volcp_tui.settings.files import resolve, sample_directory
from volcp_tui.ui.app import VolcpApp
from volcp_tui.ui.launch import Launch
from volcp_tui.ui.widgets.panel import ChartPanel
from volcp_tui.ui.workers import pipeline


def before_filtering(monkeypatch, hook):
    """Call `hook(ticker)` in the filter's threads as each series starts, so that a test can hold it up."""
    log_returns = PriceSeries.log_returns
    build_market = pipeline.build_market
    is_filtering = threading.Event()

    def building(dataset, *args, **options):
        if "progress" in options:  # the warm-up's tiny market reports none
            is_filtering.set()
        try:
            return build_market(dataset, *args, **options)
        finally:
            if "progress" in options:
                is_filtering.clear()

    def hooked(series):
        if is_filtering.is_set():
            hook(series.ticker)
        return log_returns(series)

    monkeypatch.setattr(PriceSeries, "log_returns", hooked)
    monkeypatch.setattr(pipeline, "build_market", building)


class User:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    @property
    def session(self):
        return self.app.explorer.controller.session

    @property
    def date(self):
        return str(self.app.explorer.status.date)

    @property
    def strips(self):
        return self.app.screen._compositor.render_strips()

    @property
    def text(self):
        return "\n".join(strip.text.rstrip() for strip in self.strips)

    @property
    def messages(self):
        return " ".join(note.message for note in self.app._notifications)

    def line(self, containing):
        return next(line for line in self.text.splitlines() if containing in line)

    def burst(self, *keys):
        """Without waiting between keys, as a held key or a slow link delivers them."""
        for key in keys:
            self.app.post_message(events.Key("space" if key == " " else key, key if len(key) == 1 else None))

    async def press(self, *keys):
        for key in keys:
            if self.app.screen is self.app.explorer:
                self.burst(key)
            else:
                await self.pilot.press(key)
            await self.pilot.pause(0)
        await self.rest()

    async def until(self, condition, limit=120):
        deadline = time.monotonic() + limit
        while not condition():
            assert time.monotonic() < deadline and self.app.is_running, self.text
            await asyncio.sleep(0.02)

    def _is_at_rest(self):
        screen = self.app.explorer
        return (
            screen.is_ready
            and screen.data.thread.is_idle
            and screen.controller.frames.is_idle
            and screen.controller.frames.latest is self.session.frame
            and not any(chart.is_waiting for chart in screen.query(ChartPanel))
        )

    async def rest(self):
        calm = 0
        while calm < 2:
            await self.pilot.pause(0.01)
            calm = calm + 1 if self._is_at_rest() else 0
            await self.until(self._is_at_rest)
        await self.pilot.pause(0.02)


@asynccontextmanager
async def running(path=None, size=(120, 36), *, wait=True, follow=False, ascii=False, **settings):
    paths = [path or sample_directory()]
    app = VolcpApp(Launch(paths, resolve(paths, None, settings), path is None, follow, ascii))
    async with app.run_test(size=size) as pilot:
        user = User(pilot)
        if wait:
            await user.rest()
        yield user
