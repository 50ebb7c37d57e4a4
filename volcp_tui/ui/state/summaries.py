"""The date shown, boiled down to the plain values that the bars draw."""

from volcp_tui.replay.changes.entries import Change
from volcp_tui.replay.market.events import LEAST_SHARE
from volcp_tui.replay.market.market import Market
from volcp_tui.settings.values import Preset, Settings
from volcp_tui.ui.state.status import DateSummary, MarketSummary
from volcp_tui.ui.state.view_state import ViewState


class Summariser:
    """It keeps the last market's summary, which holds a figure for every row and is too slow to make on each key."""

    def __init__(self) -> None:
        self._market: Market | None = None
        self._market_summary: MarketSummary | None = None

    def summarise(self, state: ViewState) -> DateSummary:
        shown = state.shown
        if self._market_summary is None or shown.market is not self._market:
            self._market = shown.market
            self._market_summary = _summarise_market(shown.market)
        return DateSummary(
            market=self._market_summary,
            date=shown.date,
            row=shown.row,
            active_count=len(shown.section),
            model_name=_model_name(shown.settings),
            cluster_noun=shown.noun,
            is_relative=shown.is_relative,
            has_seen_future=shown.settings.has_seen_future(shown.date),
            todays_changes=_todays_changes(state),
            is_only_watched=state.picks.only_watched,
            book_news=[news.entry.kind for news in shown.briefing.book_news if news.entry.day == shown.day],
        )


def _model_name(settings: Settings) -> str:
    model = settings.model
    if settings.preset is Preset.ANALYST and not model.uses_peers:
        return f"{settings.preset}, no peers"
    return settings.preset or ", ".join([model.name, *model.extras])


def _todays_changes(state: ViewState) -> list[Change] | None:
    changes = state.changes.on(range(state.shown.row, state.shown.row + 1))
    if changes is None:
        return None
    return [change for change in changes if state.picks.lets_through(change.ticker)]


def _summarise_market(market: Market) -> MarketSummary:
    return MarketSummary(
        first_year=market.calendar.date(0).year,
        last_year=market.calendar.date(-1).year,
        changed_shares=market.breadth.shares.tolist(),
        event_share=LEAST_SHARE,
        ticker_count=len(market.dataset.series),
        note_count=len(market.dataset.notes),
    )
