"""What the single lines above and below the views share."""

from volcp_tui.ui.drawing.lines import Line, fit
from volcp_tui.ui.state.status import Status
from volcp_tui.ui.widgets.appearance import Appearance
from volcp_tui.ui.widgets.canvas import Canvas


class Bar(Canvas):
    def __init__(self, status: Status, appearance: Appearance) -> None:
        super().__init__(appearance)
        self.status = status

    def line(self, width: int) -> Line:
        """The line is clipped or padded to `width` afterwards."""
        raise NotImplementedError

    def draw(self, width: int, height: int) -> list[Line]:
        return [fit(self.line(width), width)]
