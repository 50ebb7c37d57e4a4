"""One ticker's figure: a stack of panels over one axis of dates."""

from collections.abc import Iterable, Sequence

from volcp_tui.errors import InputError, suggestion
from volcp_tui.figures.chart import Chart, Size, literal_style, shortened, tidy
from volcp_tui.figures.scales import show_dates
from volcp_tui.figures.ticker_panels import PANEL_SETS, PANELS, Panel
from volcp_tui.figures.ticker_window import TickerWindow
from volcp_tui.settings import parsers
from volcp_tui.support.days import iso
from volcp_tui.support.text import quoted

_WIDTH = 9.0
_INCHES_PER_HEIGHT = 1.6
_INCHES_FOR_LABELS = 0.8
_LONGEST_NAME = 50


def plot_ticker(window: TickerWindow, panel_names: str | Iterable[str]) -> Chart:
    panels = _panels_named(parsers.names(panel_names), window)
    height = _INCHES_FOR_LABELS + _INCHES_PER_HEIGHT * sum(panel.height for panel in panels)
    chart = ticker_chart(window, panels, (_WIDTH, height))
    chart.set_layout_engine("tight")
    ticker = window.ticker
    name = window.market.label(ticker).name
    subject = shortened(f"{ticker} ({name})" if name else ticker, _LONGEST_NAME)
    chart.suptitle(f"{subject} to {iso(window.days[-1])}, {window.market.model.describe()}", **literal_style())
    return chart


def ticker_chart(window: TickerWindow, panels: Sequence[Panel], size: Size) -> Chart:
    chart = Chart(size)
    heights = [panel.height for panel in panels]
    stack = chart.subplots(len(panels), sharex=True, squeeze=False, height_ratios=heights)[:, 0]
    show_dates(stack[-1], int(window.days[0]), int(window.days[-1]))
    for axes, panel in zip(stack, panels, strict=True):
        tidy(axes)
        # With a y of its own, Matplotlib is spared a slow search for the title's place.
        axes.set_title(panel.draw(axes, window), loc="left", fontsize="small", y=1.0, pad=4)
    return chart


def _panels_named(names: Sequence[str], window: TickerWindow) -> list[Panel]:
    """A set leaves out what the model lacks, but a panel that is named outright must be there."""
    panels = []
    for name in names:
        if name in PANEL_SETS:
            panels += [PANELS[member] for member in PANEL_SETS[name] if PANELS[member].applies_to(window)]
        elif name not in PANELS:
            raise InputError(f"unknown panel {quoted(name)}{suggestion(name, [*PANELS, *PANEL_SETS])}")
        elif not PANELS[name].applies_to(window):
            raise InputError(f"the {window.market.model.name} model has no {name}")
        else:
            panels.append(PANELS[name])
    return panels
