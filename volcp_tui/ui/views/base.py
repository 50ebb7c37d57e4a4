"""What every view has: panels, a way to place them, and a cursor in one of them."""

from typing import ClassVar, NamedTuple

from textual.app import ComposeResult
from textual.geometry import Region
from textual.widget import Widget

from volcp_tui.ui.session import Session
from volcp_tui.ui.widgets.panel import Panel

_FAR = 10**9
SPANS = {
    "1 month": 31,
    "3 months": 92,
    "6 months": 183,
    "1 year": 366,
    "2 years": 731,
    "5 years": 1827,
    "all history": 10**6,
}


class Destination(NamedTuple):
    view: str
    row: int | None = None


class Zoom:
    """How much time an axis shows."""

    def __init__(self, name: str) -> None:
        self.name = name

    @property
    def days(self) -> int:
        return SPANS[self.name]

    def step(self, steps: int) -> None:
        names = list(SPANS)
        self.name = names[min(max(names.index(self.name) + steps, 0), len(names) - 1)]


class View(Widget):
    """A method `do_x` carries out the command `x`. It may return a `Destination` to go to."""

    OPENS: ClassVar[str] = "ticker"
    zoom: Zoom

    def __init__(self, session: Session, *panels: Panel) -> None:
        """The first panel starts with the cursor."""
        super().__init__()
        self.session, self.panels = session, panels
        self.activate(panels[0])

    def compose(self) -> ComposeResult:
        yield from self.panels

    def places(self, width: int, height: int) -> dict[Panel, Region]:
        """A panel that is left out is hidden."""
        return {self.panels[0]: Region(0, 0, width, height)}

    def place_panels(self, width: int, height: int) -> None:
        places = self.places(width, height)
        for panel in self.panels:
            panel.display = panel in places
            if region := places.get(panel):
                panel.styles.offset, panel.styles.width, panel.styles.height = region.offset, *region.size
        if self.active not in places:
            self.activate(self.panels[0])

    def enter(self) -> None:
        """The view is about to be shown."""

    def follow(self) -> None:
        for panel in self.panels:
            if panel.display:
                panel.follow()

    def activate(self, panel: Panel) -> None:
        self.active = panel
        for each in self.panels:
            each.is_active = each is panel

    def toggle(self, first: Panel, second: Panel) -> None:
        self.activate(second if self.active is first and second.display else first)

    def do_up(self) -> None:
        self.active.move(-1)

    def do_down(self) -> None:
        self.active.move(1)

    def do_page_up(self) -> None:
        self.active.move(-self.active.page_steps)

    def do_page_down(self) -> None:
        self.active.move(self.active.page_steps)

    def do_top(self) -> None:
        self.active.move(-_FAR)

    def do_bottom(self) -> None:
        self.active.move(_FAR)

    def do_zoom_in(self) -> None:
        self.zoom.step(-1)

    def do_zoom_out(self) -> None:
        self.zoom.step(1)

    def do_open(self) -> Destination | None:
        return Destination(self.OPENS)
