"""What the help says of each view: the terms that the view shows, with their meanings."""

from volcp_tui.recency import RECENT
from volcp_tui.ui.state.list_columns import list_columns


def overview_terms() -> dict[str, str]:
    columns = {column.heading: column.help for column in list_columns() if column.help}
    return columns | {
        "▁▃▅▂": "When the change may have been: taller is likelier. Cells run from a day wide at the right to months.",
        "◀ ‹": "Most or some of that chance lies before the axis.",
        "•": "The ticker has news on this date, which the changes view spells out.",
        "* »": "On the watchlist; marked for comparison in the ticker view.",
        "!": "The regime starts at or just after a suspect price, such as a split. See the data view, and --repair.",
        "0.62": "A volatility without % is that of a rate or spread, in its own units.",
        "Clusters": "How many rose and fell, and their median volatility. +X joined and −X left since the day before.",
        "Episodes": "With the method episodes, tickers whose volatility rose, or fell, at about the date in the name.",
        "Models": "paper takes any large jump for a change. robust waits for more, and suits assets of any scale.",
        "Timeline": "The share of tickers that had just changed, up to today (┃). Click it to go there.",
    }


def ticker_terms() -> dict[str, str]:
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


def cluster_terms() -> dict[str, str]:
    return {
        "Members": "The share of today's members that had just changed, as it looked on each day.",
        "Typical member": "The barycentre of the members' posteriors. Each one's own lies beneath, on the same axis.",
        "Belongs": "The chance that the ticker's latest change is this episode's. A member has at least 50%.",
        "Return": "How far the price has moved since the day before the cluster's date.",
        "Called": "The day on which the change was first reported, by a call that stands or as found late.",
    }


def map_terms() -> dict[str, str]:
    return {
        "Days apart": "How far one ticker's change dates must move to become the other's: the Wasserstein distance W1.",
        "Heat map": "Every pair's distance. Blocks on the diagonal are clusters. Zoomed out, a cell is a mean.",
        "Tree": "Branches that join further right are closer. What joins right of the cut (┊) is one cluster.",
    }


def events_terms() -> dict[str, str]:
    return {
        "Event": "A spell in which 15% or more of the tickers had just changed, dated at its peak so far.",
        "Episode": "With the method episodes, each one that had five called tickers, as it was on the day it had most.",
        "Lasted": "From the date in its name until its members' volatility had come halfway back.",
    }


def data_terms() -> dict[str, str]:
    return {"Data": "The file and column that each ticker came from, and all that was skipped, dropped or suspect."}


def history_terms() -> dict[str, str]:
    return {
        "Colour": "Volatility as judged on that day, over the ticker's own average of the two years or so before it.",
        "│": "The start of a regime, as known on the date shown. On a shared line, of a fifth of its tickers.",
        "Time": "Cells run from a day wide at the right to weeks at the left.",
        "Order": "By cluster or episode, newest first, then by who moved first. XOM +8 is the mean of nine tickers.",
    }


def changes_terms() -> dict[str, str]:
    return {
        "7 tickers": "Entries of one day that are alike, with their median figures. Enter lists them one by one.",
        "possible": f"The chance of a change in the last {RECENT} days has reached 50%.",
        "likely": "It has reached 80%.",
        "found late": "An older change is now believed, and was never called. Calm usually arrives so.",
        "withdrawn": "A call no longer holds. One that only grows old is not withdrawn.",
        "jump": "An extreme return that led to no call.",
        "stale": "Prices have stopped coming, and not for a holiday. The ticker is resumed when they are back.",
    }


def book_terms() -> dict[str, str]:
    return {
        "Book": "The holdings given with --holdings, as one series at today's weights, judged by closes alone.",
        "Next month": "The estimated volatility per year over the next 21 trading days, and its 80% interval.",
        "Next day": "The loss that is passed on one day in a hundred, and the mean loss on those days.",
        "Weight": "A holding's share of the book's value. A short's is negative.",
        "Of risk": "Its share of the book's variance. These add up to 100%, and a hedge's is negative.",
        "Episodes": "The book's net weight in each recent rise or fall of volatility, under either preset.",
        "Gaps": "Holdings with no prices or stale ones. They are taken to move like the rest.",
    }
