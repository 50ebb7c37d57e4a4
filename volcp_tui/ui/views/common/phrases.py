"""Tickers and clusters in words."""

from volcp_tui.arrays import Ints
from volcp_tui.cluster.episodes import Episode
from volcp_tui.display import wording
from volcp_tui.display.wording import chance, leading_sector, sector_text, short_span, vol_name
from volcp_tui.recency import EVEN_CHANCE, SETTLED, YOUNG
from volcp_tui.replay.clusters.clustering import Cluster
from volcp_tui.replay.clusters.links import NO_LINK
from volcp_tui.replay.tickers.columns import since_text, vol_arrow
from volcp_tui.settings.values import ClusterSettings
from volcp_tui.support.days import to_date
from volcp_tui.support.text import counted
from volcp_tui.ui.drawing.lines import Line, Span
from volcp_tui.ui.state.list_columns import TICKER
from volcp_tui.ui.state.shown_date import ShownDate
from volcp_tui.ui.state.view_state import ViewState

NOBODY_ACTIVE = "No ticker is active on this date. A ticker takes part from its third price."
DATE_WIDTH = len("2008-10-24")


def ticker_width(shown: ShownDate, most: int) -> int:
    """Give the room for a ticker, which is never less than its heading needs."""
    return max(min(shown.widest_ticker, most), TICKER.width)


def distance_name(shown: ShownDate) -> str:
    settings = shown.settings.clustering
    words = f"{settings.unit} apart" if settings.unit else "distance"
    return words if settings.metric == ClusterSettings.metric else f"{words} by {settings.metric}"


def vol_change(vol: float, vol_before: float, is_level: bool, age: int = SETTLED) -> Span:
    """Word a change of volatility, such as "▲ 11→30%", for a place that also gives its date."""
    arrow, emphasis = vol_arrow(vol, vol_before, is_level, age)
    return f"{arrow} {wording.vol_change(vol_before, vol, is_level, age)}", emphasis


def own_vol_change(shown: ShownDate, position: int) -> Span:
    section = shown.section
    vol, vol_before = section.vols[position], section.vols_before[position]
    return vol_change(vol, vol_before, section.is_level[position], section.ages[position])


def evidence(shown: ShownDate, position: int) -> Span:
    """What the model has lately had of a ticker, where it was asked to use ranges."""
    return ("ranges", "text") if shown.section.uses_ranges[position] else ("closes alone", "warn")


def change_summary(shown: ShownDate, position: int) -> Line:
    """Say in one line which way a ticker changed, when, and how surely."""
    section = shown.section
    change = own_vol_change(shown, position)
    since = "with no change so far" if section.from_start[position] else f"since {since_text(section, position)}"
    line = [(f"{vol_name(shown.is_relative, is_brief=True)} ", "dim"), change, (f" {since}", "text")]
    if section.p_recent[position] >= EVEN_CHANCE:
        line.append((f" · {chance(section.p_recent[position])} sure", "warn"))
    if note := section.suspect_note(position):
        line.append((f" · ! {note.kind}", "warn"))
    if section.is_stale[position]:
        line.append((" · stale", "warn bold"))
    return line


def episode_span(shown: ShownDate, episode: Episode) -> str:
    return short_span(to_date(episode.span[0]), to_date(episode.span[1]), shown.date)


def cluster_date(shown: ShownDate, cluster: Cluster) -> str:
    if cluster.episode:
        return f"most began {episode_span(shown, cluster.episode)}"
    return "no change yet" if cluster.from_start else f"since about {shown.calendar.date(cluster.since_row)}"


def directions(shown: ShownDate, cluster: Cluster, is_brief: bool = False) -> Line:
    """Count the members whose volatility rose and fell, such as "9 rose, 2 fell". An episode's name says which."""
    section = shown.section
    vols, vols_before = section.vols[cluster.members], section.vols_before[cluster.members]
    rose, fell = int((vols > vols_before).sum()), int((vols < vols_before).sum())
    others = len(vols) - rose - fell
    are_arrows_old = is_brief and cluster.age_on(shown.row) > YOUNG
    if cluster.episode or cluster.from_start or others == len(vols) or are_arrows_old:
        return [(counted(len(vols), "ticker"), "text")]
    words = ("▲", "▼", "·") if is_brief else (" rose", " fell", " other")
    counts = zip((rose, fell, others), words, ("up", "down", "dim"), strict=True)
    spans = [(f"{count:,}{word}", style) for count, word, style in counts if count]
    separator = (" " if is_brief else ", ", "dim")
    return [each for span in spans for each in (separator, span)][1:]


def main_sector(shown: ShownDate, cluster: Cluster) -> str:
    """For an episode whose members share only a date, it says that instead."""
    if shown.clustering and shown.clustering.lacks_link(cluster):
        return NO_LINK
    return sector_text(_sectors(shown, cluster.members))


def majority_sector(shown: ShownDate, positions: Ints) -> str:
    """Such as "mostly Energy"."""
    sector, count = leading_sector(_sectors(shown, positions))
    return f"mostly {sector}" if count > len(positions) / 2 else ""


def _sectors(shown: ShownDate, positions: Ints) -> list[str]:
    return [shown.label(shown.ticker(position)).sector for position in positions.tolist() if shown.has_labels]


def joined_and_left(shown: ShownDate, cluster: Cluster, most: int) -> list[Span]:
    """Name who joined and who left since the row before, or count them where they are more than `most`."""
    move = shown.move_of(cluster)
    if move is None:
        return []

    def named_or_counted(tickers: list[str], sign: str, word: str, style: str) -> list[Span]:
        if len(tickers) > most:
            return [(f"({len(tickers)} {word})", style)]
        return [(sign + ticker, style) for ticker in tickers]

    words: list[Span] = [("new", "warn")] if move.is_new else []
    words += named_or_counted(move.joined, "+", "joined", "accent bold")
    words += named_or_counted(move.left, "−", "left", "warn")
    return words


def narrowing(state: ViewState) -> str:
    """Say which tickers are listed, unless all are."""
    parts = [
        "watchlist only" if state.picks.only_watched else "",
        f"match “{state.filter.text}”" if state.filter else "",
    ]
    return ", ".join(filter(None, parts))


def why_none_listed(state: ViewState) -> str:
    if not len(state.shown.section):
        return NOBODY_ACTIVE
    return "Nothing matches. Esc clears the filter." if state.filter else "No watched ticker is active on this date."


def why_not_shown(state: ViewState) -> str:
    """Say why the selected ticker has no figures."""
    if state.selected and len(state.shown.section):
        return f"{state.selected} is not active on this date."
    return why_none_listed(state)


def why_not_plotted(state: ViewState) -> str:
    if state.is_history_pending:
        return f"Working out the history of {state.selected}…"
    if state.history_result and state.history_result.has_failed:
        return f"The history of {state.selected} could not be worked out."
    return why_not_shown(state)
