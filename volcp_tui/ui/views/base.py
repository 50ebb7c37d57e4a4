"""What every view has: panels, one of which is active, and answers to the commands that views share."""

from collections.abc import Sequence
from typing import ClassVar, NamedTuple

from textual.app import ComposeResult
from textual.geometry import Size

from volcp_tui.replay.clusters.past import EpisodeLog
from volcp_tui.ui.state.book_review import ReviewRequest
from volcp_tui.ui.state.view_state import ViewState, Zoom
from volcp_tui.ui.widgets.canvas import Holder
from volcp_tui.ui.widgets.panels import Panel


class Destination(NamedTuple):
    """Where opening a selection leads. Without a day, the date stays."""

    view_name: str
    day: int | None = None


class Arrangement(NamedTuple):
    """The panels that there is room for, and the CSS classes by which the view's stylesheet lays them out."""

    panels: Sequence[Panel]
    css_classes: str = ""


class Landmarks(NamedTuple):
    """The days that the keys for the next and previous event stop at, and what to call one of them."""

    noun: str
    days: Sequence[int]


class View(Holder):
    NEEDS_HISTORY: ClassVar[bool] = False
    """Whether the selected ticker's history is worked out while this view is shown."""

    def __init__(self, state: ViewState, *panels: Panel, zoom: Zoom | None = None) -> None:
        """The first panel starts as the active one, and takes the cursor keys whenever no other can."""
        super().__init__()
        self.state = state
        self.panels = panels
        self.zoom = zoom
        self.activate(panels[0])

    def compose(self) -> ComposeResult:
        yield from self.panels

    # What a view may override

    def arrangement(self, size: Size) -> Arrangement:
        return Arrangement(self.panels)

    def about_to_show(self) -> None:
        """This is called each time the user switches to the view."""

    def open_selection(self) -> Destination | None:
        return Destination("ticker")

    def zoom_in(self, steps: int) -> None:
        """Negative steps zoom out."""
        if self.zoom:
            self.zoom.step_in(steps)

    def move_across(self, steps: int) -> None:
        """A view whose cursor also has a column overrides this."""

    @property
    def ticker_at_cursor(self) -> str | None:
        return self.state.selected

    def rows_of_changes(self) -> range:
        """The calendar rows whose changes are worked out while this view is shown."""
        return range(0)

    def rows_of_episodes(self, log: EpisodeLog) -> list[int]:
        """The calendar rows whose episodes this view is waiting for, the most urgent first."""
        return []

    def wanted_review(self) -> ReviewRequest | None:
        """The slow figures of the portfolio that this view is waiting for."""
        return None

    def next_panel(self) -> None:
        choices = [panel for panel in self.panels if panel.HAS_CURSOR and panel.display]
        if self.active_panel in choices:
            index = choices.index(self.active_panel) + 1
            self.activate(choices[index % len(choices)])

    @property
    def are_landmarks_pending(self) -> bool:
        return False

    def rows_for_landmark(self, row: int, direction: int) -> list[int]:
        """Those whose episodes must be known before the next (1) or previous (-1) landmark from `row` is."""
        log = self.state.episode_log
        return log.next_peak(row, direction, self.state.only_watched_flags).unseen_rows if log else []

    def landmarks(self, row: int, direction: int) -> Landmarks:
        shown = self.state.shown
        if log := self.state.episode_log:
            peak_day = log.next_peak(row, direction, self.state.only_watched_flags).day
            return Landmarks("event or episode", [] if peak_day is None else [peak_day])
        events = shown.market.breadth.events(len(shown.calendar))
        return Landmarks("event", [int(shown.calendar.days[event.row]) for event in events])

    # What all views do alike

    def activate(self, panel: Panel) -> None:
        """A panel without a cursor passes this on to the first."""
        self.active_panel = panel if panel.HAS_CURSOR else self.panels[0]
        for each in self.panels:
            each.is_active = each is self.active_panel

    def fit_to(self, size: Size) -> None:
        arrangement = self.arrangement(size)
        self.set_classes(arrangement.css_classes)
        for panel in self.panels:
            panel.display = panel in arrangement.panels
        if not self.active_panel.display:
            self.activate(self.panels[0])

    def state_changed(self, is_same_subject: bool = False) -> None:
        """The subject is the date's regimes and the selected ticker."""
        for panel in self._displayed_panels():
            if not (is_same_subject and panel.IS_SLOW):
                panel.state_changed()

    def history_arrived(self) -> None:
        for panel in self._displayed_panels():
            panel.history_arrived()

    def on_panel_mouse_used(self, message: Panel.MouseUsed) -> None:
        self.activate(message.panel)

    def _displayed_panels(self) -> list[Panel]:
        return [panel for panel in self.panels if panel.display]
