"""The app under Textual's Pilot."""

import asyncio
import threading
import time
from contextlib import asynccontextmanager
from itertools import groupby

from textual import events

from volcp_tui.prices.series import PriceSeries
from volcp_tui.settings.files import resolve, sample_directory
from volcp_tui.ui.app import VolcpApp
from volcp_tui.ui.launch import Launch
from volcp_tui.ui.widgets.panels import ChartPanel
from volcp_tui.ui.workers import market_builder


def before_filtering(monkeypatch, hook):
    """Call `hook(ticker)` in the filter's threads as each series starts, so that a test can hold it up."""
    log_returns = PriceSeries.log_returns
    build_market = market_builder.build_market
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
    monkeypatch.setattr(market_builder, "build_market", building)


def plain_text(line):
    return "".join(text for text, _ in line)


def colours(user):
    """Each line of the screen as runs of cells with one foreground and background."""

    def named(colour):
        return "-" if colour is None else colour.name.removeprefix("color(").removesuffix(")")

    lines = []
    for strip in user.strips:
        cells = [f"{named(style.color)}/{named(style.bgcolor)}" for text, style, _ in strip for _ in text]
        lines.append(" ".join(f"{len(list(run))}x{pair}" for pair, run in groupby(cells)))
    return lines


def listed(user):
    return [user.shown.section.names[position] for position in user.state.listed]


def assert_shows(user, replay):
    """The app holds the same figures and clusters as the Python API gives for its date."""
    expected = replay.at(user.date).tickers
    assert user.shown.section.names == expected.index.tolist()
    assert user.shown.section.vols.tolist() == expected.vol.tolist()
    assert user.shown.clustering.ids.tolist() == expected.cluster.tolist()


class User:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    @property
    def state(self):
        return self.app.main_screen.controller.state

    @property
    def shown(self):
        return self.state.shown

    @property
    def date(self):
        summary = self.app.main_screen.status.shown
        return summary and str(summary.date)

    @property
    def strips(self):
        return self.app.screen._compositor.render_strips()

    @property
    def text(self):
        return "\n".join(strip.text.rstrip() for strip in self.strips)

    @property
    def messages(self):
        return " ".join(toast.text for toast in self.app.main_screen.status.toasts)

    def line(self, containing):
        return next(line for line in self.text.splitlines() if containing in line)

    def burst(self, *keys):
        """Without waiting between keys, as a held key or a slow link delivers them."""
        for key in keys:
            self.app.post_message(events.Key("space" if key == " " else key, key if len(key) == 1 else None))

    async def press(self, *keys):
        for key in keys:
            if self.app.screen is self.app.main_screen:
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
        screen = self.app.main_screen
        return (
            screen.controller is not None
            and screen.data.is_idle
            and screen.pipeline.dates.is_idle
            and screen.pipeline.histories.is_idle
            and screen.pipeline.changes.is_idle
            and screen.pipeline.episodes.is_idle
            and screen.pipeline.dates.latest is self.shown.result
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
async def running(path=None, size=(120, 36), *, wait=True, follow=False, ascii=False, fresh=None, **settings):
    """Nothing is remembered unless `fresh` is given, as True or False."""
    paths = [path or sample_directory()]
    launch = Launch(paths, resolve(paths, None, settings), path is None, follow, ascii)
    app = VolcpApp(launch if fresh is None else launch.remembering(settings, fresh))
    async with app.run_test(size=size) as pilot:
        user = User(pilot)
        if wait:
            await user.rest()
        yield user
