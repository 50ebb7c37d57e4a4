"""The book view: the holdings' risk as a whole and through time, and who brings it."""

from typing import TYPE_CHECKING

from volcp_tui.ui.views import hints
from volcp_tui.ui.views.hints import Hint
from volcp_tui.ui.views.spec import Feature, ViewSpec

if TYPE_CHECKING:
    from volcp_tui.ui.views.book.view import BookView


def _load() -> "type[BookView]":
    from volcp_tui.ui.views.book.view import BookView

    return BookView


def _help() -> dict[str, str]:
    return {
        "Book": "The holdings given with --holdings, as one series at today's weights, judged by closes alone.",
        "Next month": "The estimated volatility per year over the next 21 trading days, and its 80% interval.",
        "Next day": "The loss that is passed on one day in a hundred, and the mean loss on those days.",
        "Weight": "A holding's share of the book's value. A short's is negative.",
        "Of risk": "Its share of the book's variance. These add up to 100%, and a hedge's is negative.",
        "Episodes": "The book's net weight in each recent rise or fall of volatility, under either preset.",
        "Gaps": "Holdings with no prices or stale ones. They are taken to move like the rest.",
    }


SPEC: "ViewSpec[BookView]" = ViewSpec(
    name="book",
    key="9",
    load=_load,
    features=Feature.ZOOM,
    help=_help,
    footer=(
        hints.DAY,
        hints.VIEWS,
        Hint("select", ("up", "down")),
        hints.OPEN,
        hints.PLAY,
        hints.ZOOM,
        hints.GO_TO,
        hints.EVENT,
        hints.BACK,
        hints.MODEL,
        hints.WEEK,
        hints.EXPORT,
    ),
)
