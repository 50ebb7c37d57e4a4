"""The ticker view: one ticker's plots and figures."""

from typing import TYPE_CHECKING

from volcp_tui.ui.views import hints
from volcp_tui.ui.views.hints import Hint
from volcp_tui.ui.views.spec import Feature, Section, ViewCommand, ViewSpec

if TYPE_CHECKING:
    from volcp_tui.ui.views.ticker.view import TickerView


def _load() -> "type[TickerView]":
    from volcp_tui.ui.views.ticker.view import TickerView

    return TickerView


def _help() -> dict[str, str]:
    return {
        "Band": "Where the model expected 95% of returns, as of the day before. Returns outside it are surprises.",
        "MAP age": "The likeliest regime's age on each day. It drops when a change is found.",
        "Posterior": "The probability of each date being the current regime's first day.",
        "mu, alpha": "The paper's model only: the mean return, and how much of one day's carries into the next.",
        "log sigma": "The logarithm of the regime's daily volatility: 0.7 higher is twice as volatile.",
        "Nearest": "The tickers whose change dates agree best with this one's.",
    }


SPEC: "ViewSpec[TickerView]" = ViewSpec(
    name="ticker",
    key="2",
    load=_load,
    features=Feature.CLUSTERS | Feature.ZOOM,
    help=_help,
    commands=(
        ViewCommand("panels", ("v",), "Choose the ticker's panels", Section.SHAPE, lambda view: view.choose_plots()),
    ),
    footer=(
        hints.DAY,
        hints.VIEWS,
        Hint("panels", ("panels",)),
        hints.ZOOM,
        Hint("ticker", ("up", "down")),
        Hint("change", ("next_event", "previous_event")),
        hints.MODEL,
        hints.BACK,
        hints.PLAY,
        hints.GO_TO,
        hints.WEEK,
        hints.SETTINGS,
        hints.EXPORT,
    ),
)
