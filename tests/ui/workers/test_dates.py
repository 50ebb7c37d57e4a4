import threading

from tests.support.app import running
from volcp_tui.ui.workers import cluster_cache


async def test_slow_clusters_are_pending_and_never_shown_under_another_date(folder, monkeypatch):
    gate, clustering = threading.Event(), cluster_cache.Clustering
    async with running(folder) as user:
        monkeypatch.setattr(cluster_cache, "Clustering", lambda *args: gate.wait(60) and clustering(*args))
        for date in ("2021-07-12", "2021-07-09"):
            user.burst("left")
            await user.until(lambda date=date: date in user.text.splitlines()[0])
            assert ("pending" in user.text, "●" in user.text) == (True, False)
        gate.set()
        await user.rest()
        assert user.shown.clustering.section is user.shown.section
