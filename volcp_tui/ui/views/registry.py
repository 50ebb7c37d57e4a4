"""The one list of views. Tabs, keys, footers, the help and the command palette follow from it."""

from typing import Any

from volcp_tui.ui.views import book, changes, cluster, data, events, history, map, overview, ticker
from volcp_tui.ui.views.spec import ViewSpec

_IN_TAB_ORDER: tuple[ViewSpec[Any], ...] = (
    overview.SPEC,
    ticker.SPEC,
    cluster.SPEC,
    map.SPEC,
    events.SPEC,
    data.SPEC,
    history.SPEC,
    changes.SPEC,
    book.SPEC,
)

VIEWS = {spec.name: spec for spec in _IN_TAB_ORDER}
HOME_VIEW = overview.SPEC.name
