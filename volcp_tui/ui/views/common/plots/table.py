"""The table of a ticker's plots."""

from collections.abc import Callable
from dataclasses import dataclass

from volcp_tui.replay.tickers.history import History
from volcp_tui.ui.views.common.history_window import HistoryWindow
from volcp_tui.ui.views.common.plots import estimates
from volcp_tui.ui.views.common.plots.drawing import Drawing
from volcp_tui.ui.views.common.plots.price import draw_price
from volcp_tui.ui.views.common.plots.returns import draw_returns
from volcp_tui.ui.views.common.plots.start import draw_start
from volcp_tui.ui.views.common.plots.volatility import draw_volatility


@dataclass(frozen=True)
class Plot:
    title: str
    draw: Callable[[HistoryWindow, int], Drawing]
    """Takes the window and a height in lines."""
    priority: int
    """A short screen leaves out the plots of lowest priority."""
    applies_to: Callable[[History], bool] = lambda history: True
    """A plot that does not apply is neither drawn nor offered."""
    shows_outlook: bool = False


def _model_estimates(name: str) -> Callable[[History], bool]:
    return lambda history: history.has_estimate(name)


START = Plot("Start of the regime", draw_start, priority=9)

ANALYSTS_PLOTS = (
    Plot("Price", draw_price, priority=6),
    Plot("Returns", draw_returns, priority=7),
    Plot("Volatility", draw_volatility, priority=8, shows_outlook=True),
)
PAPERS_PLOTS = (
    Plot("MAP age", estimates.draw_age, priority=4),
    Plot("mu", estimates.draw_mu, priority=2, applies_to=_model_estimates("mu")),
    Plot("alpha", estimates.draw_alpha, priority=1, applies_to=_model_estimates("alpha")),
    Plot("log sigma", estimates.draw_log_sigma, priority=3),
)
PLOTS = (*ANALYSTS_PLOTS, *PAPERS_PLOTS, START)
"""From top to bottom."""
