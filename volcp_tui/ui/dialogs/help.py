"""The keys, and what every column and picture means."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container, Horizontal, VerticalScroll
from textual.content import Content
from textual.widgets import Label, Static

from volcp_tui.ui.commands import SECTIONS, Keymap
from volcp_tui.ui.dialogs.base import Dialog

_INTRODUCTION = (
    "volcp asks of each ticker: when did its volatility last change? Tickers that give the same answer form a "
    "cluster. Each date is shown as it looked on that day, without later prices."
)
MEANINGS = {
    "overview": {
        "Group": "The ticker's cluster. A dot means that it is alone. ▌ marks the selected cluster's members.",
        "Age": "Trading days in the current regime, counted from the likeliest change.",
        "Since": 'That regime\'s first day. "from start" means that no change has been found.',
        "Recent": "The probability that the latest change lies within the last 21 days.",
        "Vol": "Volatility per year in this regime. ▲ is higher than in the regime before, ▼ lower.",
        "▁▃█▂": "When the latest change may have been: taller is likelier. ◀ or ‹ means most or some is earlier.",
        "!": "The regime starts at a suspect price, such as a split. See the data view.",
        "Clusters": "Date, size, and median volatility before → after. +X joined and −X left since the day before.",
        "Timeline": "The share of tickers that had just changed, up to today (┃). Click it to go there.",
    },
    "ticker": {
        "Band": "Where the model expected 95% of returns, as of the day before. Returns outside it are surprises.",
        "MAP age": "The likeliest regime's age on each day. It drops when a change is found.",
        "Posterior": "The probability of each date being the current regime's first day.",
        "mu, alpha": "The regime's mean return, and how much of one day's return carries into the next.",
        "log sigma": "The logarithm of the regime's daily volatility: 0.7 higher is twice as volatile.",
        "Nearest": "The tickers whose change dates agree best with this one's.",
    },
    "cluster": {
        "Barycentre": "The cluster's typical posterior. Each member's own lies beneath it on the same axis.",
        "Before, Now": "Volatility per year in the previous regime and in the current one.",
    },
    "map": {
        "W1": "How many days one posterior must move to become the other. Small means that they changed together.",
        "Heat map": "Every pair's distance. Blocks on the diagonal are clusters. Zoomed out, a cell is a mean.",
        "Tree": "Branches that join further right are closer. What joins right of the cut (┊) is one cluster.",
    },
    "events": {"Event": "A spell in which 15% or more of the tickers had just changed, dated at its peak so far."},
    "data": {"Data": "The file and column that each ticker came from, and all that was skipped, dropped or suspect."},
}


class HelpScreen(Dialog[None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("question_mark,f1,b,enter", "close"),
        Binding("j", "scroll(1)"),
        Binding("k", "scroll(-1)"),
        Binding("space,J", "scroll(10)"),
        Binding("K", "scroll(-10)"),
    ]

    def __init__(self, keymap: Keymap, view: str) -> None:
        super().__init__()
        self._keymap, self._view = keymap, view

    def compose(self) -> ComposeResult:
        with VerticalScroll(classes="box help") as box:
            box.border_title, box.border_subtitle = "Help", "↑↓ scroll · esc closes"
            yield Static(_INTRODUCTION)
            yield from self._meanings(self._view)
            with Container(classes="keys"):
                for title, commands in SECTIONS.items():
                    rows = [
                        Content.assemble((f"{' '.join(self._keymap.shown(c.id)):<14} ", "bold"), c.title)
                        for c in commands
                    ]
                    yield Static(Content("\n").join([Content.styled(f"Keys: {title.lower()}", "bold $primary"), *rows]))
            for view in MEANINGS:
                if view != self._view:
                    yield from self._meanings(view)

    def _meanings(self, view: str) -> ComposeResult:
        yield Label(f"The {view}" + " view" * (view != "overview"), classes="title")
        for term, meaning in MEANINGS[view].items():
            yield Horizontal(
                Label(term, classes="term", markup=False), Static(meaning, markup=False), classes="meaning"
            )

    def action_scroll(self, lines: int) -> None:
        self.query_one(VerticalScroll).scroll_relative(y=lines, animate=False)
