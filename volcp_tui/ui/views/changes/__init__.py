"""The changes view: what became known on each day, up to the date shown."""

from typing import TYPE_CHECKING

from volcp_tui.recency import RECENT
from volcp_tui.ui.views import hints
from volcp_tui.ui.views.hints import Hint
from volcp_tui.ui.views.spec import Feature, ViewSpec

if TYPE_CHECKING:
    from volcp_tui.ui.views.changes.view import ChangesView


def _load() -> "type[ChangesView]":
    from volcp_tui.ui.views.changes.view import ChangesView

    return ChangesView


def _help() -> dict[str, str]:
    return {
        "7 tickers": "Entries of one day that are alike, with their median figures. Enter lists them one by one.",
        "possible": f"The chance of a change in the last {RECENT} days has reached 50%.",
        "likely": "It has reached 80%.",
        "found late": "An older change is now believed, and was never called. Calm usually arrives so.",
        "withdrawn": "A call no longer holds. One that only grows old is not withdrawn.",
        "jump": "An extreme return that led to no call.",
        "stale": "Prices have stopped coming, and not for a holiday. The ticker is resumed when they are back.",
    }


SPEC: "ViewSpec[ChangesView]" = ViewSpec(
    name="changes",
    key="8",
    load=_load,
    features=Feature.FILTER | Feature.PICK,
    help=_help,
    footer=(
        Hint("open", ("open",)),
        hints.DAY,
        hints.FILTER,
        hints.WATCH,
        hints.VIEWS,
        Hint("select", ("up", "down")),
        hints.MODEL,
        hints.GO_TO,
        hints.BACK,
        hints.PLAY,
        hints.EXPORT,
    ),
)
