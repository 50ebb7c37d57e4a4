"""The columns at the left of the members' sparklines."""

from volcp_tui.display.wording import vol_heading
from volcp_tui.replay.tickers.columns import since_text
from volcp_tui.ui.drawing.lines import Line, Span, clip, pad, text_width
from volcp_tui.ui.state.shown_date import ShownDate
from volcp_tui.ui.views.common import phrases

_TICKER_SHARE_OF_WIDTH = 1 / 6
_FLAG_WIDTH = len("! ")
_NAME_WIDTH = 19
_LEAST_WIDTH_FOR_NAMES = 100
_LEAST_WIDTH_FOR_SINCE = 72
_VOL_WIDTH = len("▲ 100→100%   ")


class MemberColumns:
    def __init__(self, shown: ShownDate, panel_width: int) -> None:
        self._shown = shown
        self._ticker_width = phrases.ticker_width(shown, int(panel_width * _TICKER_SHARE_OF_WIDTH))
        self._has_names = shown.has_labels and panel_width >= _LEAST_WIDTH_FOR_NAMES
        self._has_since = panel_width >= _LEAST_WIDTH_FOR_SINCE
        self.headings = self._headings()
        self.width = len(self.headings)

    def line(self, position: int, called: Span, has_just_joined: bool) -> Line:
        shown = self._shown
        line = self._flagged_ticker(position, has_just_joined)
        if self._has_names:
            line.append((pad(shown.label(shown.ticker(position)).name, _NAME_WIDTH) + " ", "dim"))
        if self._has_since:
            line.append((since_text(shown.section, position) + " ", "text"))
        section = shown.section
        change, style = phrases.vol_change(
            section.vols[position], section.vols_before[position], section.is_level[position]
        )
        called_text, called_style = called
        return [*line, (pad(called_text, phrases.DATE_WIDTH) + " ", called_style), (pad(change, _VOL_WIDTH), style)]

    def _headings(self) -> str:
        headings = pad("Ticker", self._ticker_width + _FLAG_WIDTH)
        if self._has_names:
            headings += pad("Name", _NAME_WIDTH) + " "
        if self._has_since:
            headings += pad("Since", phrases.DATE_WIDTH) + " "
        headings += pad("Called", phrases.DATE_WIDTH) + " "
        return headings + pad(vol_heading(self._shown.is_relative), _VOL_WIDTH)

    def _flagged_ticker(self, position: int, has_just_joined: bool) -> Line:
        ticker = clip(self._shown.ticker(position), self._ticker_width)
        room = self._ticker_width + _FLAG_WIDTH - text_width(ticker)
        if self._shown.section.suspect_note(position):
            return [(ticker, "text"), (pad("!", room), "warn bold")]
        return [(ticker, "text"), (pad("+" if has_just_joined else "", room), "accent bold")]
