import random
import threading

from tests.support.app import assert_shows, running
from volcp_tui import Replay
from volcp_tui.ui.workers import dates


async def test_slow_clusters_are_pending_and_never_shown_under_another_date(folder, monkeypatch):
    gate, clustering = threading.Event(), dates.Clustering
    async with running(folder) as user:
        monkeypatch.setattr(dates, "Clustering", lambda *args: gate.wait(60) and clustering(*args))
        for date in ("2021-07-06", "2021-06-29"):  # further than the dates that are worked out ahead
            user.burst("[")
            await user.until(lambda date=date: date in user.text.splitlines()[0])
            assert ("pending" in user.text, "●" in user.text) == (True, False)
        gate.set()
        await user.rest()
        assert user.shown.clustering.section is user.shown.section


async def test_a_date_that_was_worked_out_ahead_is_the_one_asked_for_whatever_the_order_of_keys(folder, prices):
    rng = random.Random(0)
    replay = Replay.from_prices(prices)
    row = len(prices) - 21
    async with running(folder, date=str(prices.index[row].date())) as user:
        for _ in range(8):
            steps = rng.choices([-1, 1], k=rng.randint(1, 4))
            user.burst(*("left" if step < 0 else "right" for step in steps))
            await user.rest()
            row += sum(steps)
            assert user.date == str(prices.index[row].date())
            assert_shows(user, replay)
        await user.press(",", "right")
        assert_shows(user, replay.with_settings(cut=15))
