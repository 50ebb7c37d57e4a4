"""The history view: every ticker's volatility through time, so that a shock can be seen to spread."""

from typing import TYPE_CHECKING

from volcp_tui.ui.views import hints
from volcp_tui.ui.views.hints import Hint
from volcp_tui.ui.views.spec import Feature, Section, ViewCommand, ViewSpec

if TYPE_CHECKING:
    from volcp_tui.ui.views.history.view import HistoryView


def _load() -> "type[HistoryView]":
    from volcp_tui.ui.views.history.view import HistoryView

    return HistoryView


def _help() -> dict[str, str]:
    return {
        "Colour": "Volatility as judged on that day, over the ticker's own average of the two years or so before it.",
        "│": "The start of a regime, as known on the date shown. On a shared line, of a fifth of its tickers.",
        "Time": "Cells run from a day wide at the right to weeks at the left.",
        "Order": "By cluster or episode, newest first, then by who moved first. XOM +8 is the mean of nine tickers.",
    }


SPEC: "ViewSpec[HistoryView]" = ViewSpec(
    name="history",
    key="7",
    load=_load,
    features=Feature.CLUSTERS | Feature.COLUMNS | Feature.FILTER | Feature.PICK | Feature.ZOOM,
    help=_help,
    commands=(
        ViewCommand("longer", ("(",), "History: a longer span", Section.SHAPE, lambda view: view.span.step_in(-1)),
        ViewCommand("shorter", (")",), "History: a shorter span", Section.SHAPE, lambda view: view.span.step_in(1)),
    ),
    footer=(
        hints.DAY,
        hints.ZOOM,
        Hint("span", ("longer", "shorter")),
        hints.CURSOR,
        hints.OPEN,
        hints.VIEWS,
        hints.FILTER,
        hints.WATCH,
        hints.PLAY,
        hints.MODEL,
        hints.BACK,
    ),
)
