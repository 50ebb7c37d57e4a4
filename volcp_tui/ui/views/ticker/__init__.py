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
        "Price": "Each regime that starts in view is shaded and dated: ▲ if volatility rose, ▼ if it fell.",
        "Returns": "The band is where the model expected 95% of them, as of the day before. ◆ is a jump.",
        "Volatility": "As judged on each day; in steps, by regime as judged now; dotted, as realised over 21 days.",
        "Start": "The posterior: the chance of each date being the current regime's first day.",
        "MAP age": "The likeliest regime's age on each day. It drops when a change is found.",
        "mu, alpha": "The paper's model only: the mean return, and how much of one day's carries into the next.",
        "log sigma": "The logarithm of the regime's daily volatility: 0.7 higher is twice as volatile.",
        "Changed alike": "The tickers whose change dates agree best with this one's, by the Wasserstein distance.",
    }


SPEC: "ViewSpec[TickerView]" = ViewSpec(
    name="ticker",
    key="2",
    load=_load,
    features=Feature.CLUSTERS | Feature.NEXT_PANEL | Feature.PICK | Feature.ZOOM,
    help=_help,
    commands=(
        ViewCommand("panels", ("v",), "Choose the ticker's panels", Section.SHAPE, lambda view: view.choose_plots()),
        ViewCommand(
            "paper_panels", ("V",), "The paper's panels, or back", Section.SHAPE, lambda view: view.switch_plots()
        ),
    ),
    footer=(
        hints.DAY,
        hints.ZOOM,
        Hint("ticker", ("up", "down")),
        Hint("paper's", ("paper_panels",)),
        hints.MARK,
        hints.VIEWS,
        Hint("panels", ("panels",)),
        hints.WATCH,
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
