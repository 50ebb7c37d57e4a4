"""The events view: the market-wide changes up to the date shown."""

from typing import TYPE_CHECKING

from volcp_tui.ui.views import hints
from volcp_tui.ui.views.hints import Hint
from volcp_tui.ui.views.spec import Feature, ViewSpec

if TYPE_CHECKING:
    from volcp_tui.ui.views.events.view import EventsView


def _load() -> "type[EventsView]":
    from volcp_tui.ui.views.events.view import EventsView

    return EventsView


def _help() -> dict[str, str]:
    return {
        "Event": "A spell in which 15% or more of the tickers had just changed, dated at its peak so far.",
        "Episode": "With the method episodes, each one that had five called tickers, as it was on the day it had most.",
        "Lasted": "From the date in its name until its members' volatility had come halfway back.",
    }


SPEC: "ViewSpec[EventsView]" = ViewSpec(
    name="events",
    key="5",
    load=_load,
    features=Feature.ZOOM,
    help=_help,
    footer=(
        Hint("go there", ("open",)),
        hints.VIEWS,
        Hint("select", ("up", "down")),
        hints.EVENT,
        hints.DAY,
        hints.BACK,
        hints.ZOOM,
        hints.GO_TO,
        hints.PLAY,
        hints.SETTINGS,
        hints.EXPORT,
    ),
)
