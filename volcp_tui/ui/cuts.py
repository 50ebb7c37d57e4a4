"""The steps by which the keys change the cut."""

from dataclasses import replace

from volcp_tui.settings.values import ClusterSettings

_DAYS = (1, 2, 3, 5, 7, 10, 15, 21, 30, 42, 63, 90, 126, 180, 252, 378, 504, 756, 1260, 2520)
_SHARES = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.99)


def stepped(grouping: ClusterSettings, direction: int, active: int) -> ClusterSettings:
    """One step coarser (1) or finer (-1)."""
    if grouping.clusters:
        most = max(active, 1)
        return replace(grouping, clusters=min(max(min(grouping.clusters, most) - direction, 1), most))
    beyond = [step for step in (_DAYS if grouping.unit else _SHARES) if (step - grouping.height) * direction > 0]
    return replace(grouping, cut=float(beyond[0 if direction > 0 else -1])) if beyond else grouping
