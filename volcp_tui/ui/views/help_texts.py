"""What the help says: an introduction, and for each view the terms that it shows, with their meanings."""

from volcp_tui.recency import LEAST_CHANGED, RECENT
from volcp_tui.ui.state.list_columns import list_columns

INTRODUCTION = (
    "volcp estimates when each ticker's volatility last changed, and groups the tickers that changed together. "
    "A regime is the stretch between two changes. Every date is shown as it looked on that day, without later "
    'prices. The view named "book" shows your portfolio.'
)


def overview_terms() -> dict[str, str]:
    columns = {column.heading: column.help for column in list_columns() if column.help}
    return columns | {
        "▁▃▅▂": "The bars show when the current regime may have begun, and a taller bar is more likely. "
        "A cell covers one day at the right edge, and up to months at the left.",
        "◀ ‹": "Most (◀) or some (‹) of that probability lies before the start of the axis.",
        "•": "The ticker has an alert or other news on this date. The changes view gives the details.",
        "* »": "The ticker is on your watchlist (*), or is marked for comparison in the ticker view (»).",
        "!": "The regime starts at or just after a suspect price, such as an unadjusted split. "
        "The data view describes the fault. To repair such prices, start volcp with --repair.",
        "0.62": "A volatility without a % sign belongs to a rate or a spread, and is in that series' own units.",
        "Clusters": "A cluster is a group of tickers whose regimes began at about the same time. Its line counts the "
        "members whose volatility rose and fell, and gives their median volatility. "
        "+X has joined since the day before, and −X has left.",
        "Episodes": "An episode is a group of tickers whose volatility rose together, or fell together, at about the "
        "date in its name. The analyst preset shows episodes in place of clusters.",
        "Presets": "The paper preset uses the paper's model, which takes most large jumps for changes. "
        "The analyst preset uses the robust model, which waits for more evidence.",
        "Timeline": "The second line of the screen shows the share of tickers that count as changed, up to the date "
        f"shown (┃). The paper's model counts those whose most likely regime is at most {RECENT} days old. "
        "Click on the line to go to a date.",
    }


def ticker_terms() -> dict[str, str]:
    return {
        "Price": "Each regime that starts within the chart is shaded and dated. "
        "▲ means that volatility rose, and ▼ that it fell.",
        "Returns": "The band is the 95% interval that the model forecast for each return on the day before. "
        "◆ marks a jump, which is a return outside the 99.9% interval.",
        "Volatility": "The curve is the annualised volatility as it was estimated on each day. The flat lines are "
        "each regime's volatility, for the regimes as they are known now. The dots are 21-day realised volatility.",
        "Start": "Each bar is the posterior probability that the current regime began on that date.",
        "MAP age": "This is the age of the most likely regime on each day. It drops when the model finds a change.",
        "mu, alpha": "mu is the regime's mean return, and alpha is the autocorrelation of its returns. "
        "Only the paper's model estimates them.",
        "log sigma": "This is the natural logarithm of the regime's daily volatility. It rises by 0.7 when "
        "volatility doubles.",
        "Changed alike": "These are the tickers whose change dates are closest to this ticker's. "
        "The help for the map view explains the figure, which is a distance or, under episodes, a chance.",
    }


def cluster_terms() -> dict[str, str]:
    return {
        "Members": "The top bars show the share of today's members that counted as changed on each day.",
        "Typical member": "These bars show when a typical member's regime began: they are the barycentre of the "
        "members' posteriors. Each member's own posterior is drawn below, on the same axis.",
        "Belongs": "This is the probability that the ticker's latest change is part of this episode. "
        "A ticker needs at least 50% to be a member.",
        "Return": "This is the ticker's return since the day before the cluster's date.",
        "Called": "This is the day on which the ticker was first alerted, or on which its change was found late. "
        'Withdrawn alerts do not count, and "not called" means that there is no such day.',
    }


def map_terms() -> dict[str, str]:
    return {
        "Days apart": "If one ticker surely changed on Monday and another on Thursday, they are 3 days apart. "
        "In general, this is the Wasserstein distance (W1) between their posteriors of the change date.",
        "Same episode": "Under episodes, the map shows in place of a distance the probability that both tickers' "
        "latest changes are part of the same episode.",
        "Heat map": "Each cell shows that figure for two tickers, so clusters appear as blocks on the diagonal. "
        "When you zoom out, a cell shows the mean of several pairs.",
        "Tree": "The further to the right two branches join, the closer they are. "
        "Tickers that join to the right of the cut (┊) form one cluster.",
    }


def events_terms() -> dict[str, str]:
    return {
        "Event": "An event is a period in which unusually many tickers count as changed, and at least 15% of them. "
        "It is dated by the day on which that share has been highest so far.",
        "Episode": f"An episode is listed once {LEAST_CHANGED} of its members count as changed on the same day. "
        "Its figures are those of its peak, the day on which the most members did.",
        "Called": "This is the number of members that counted as changed at the peak. A ticker counts as changed "
        f"when the probability of a change in its last {RECENT} trading days is at least 50%.",
        "Lasted": "This is the time from the date in the episode's name until its members' volatility had come "
        "halfway back to where it was before. A fall also ends once half of its members have risen again.",
        "Market": "An episode that was the largest during an event stands for that event. This is the highest share "
        "of all tickers that counted as changed while it was.",
        "Members": "Watched tickers come first, and then those whose volatility rose most, or fell most.",
        "?": "The members have no clear link but the date: no sector leads, and most did not move closely with "
        "another member in the year before.",
    }


def data_terms() -> dict[str, str]:
    return {
        "Series": "The upper list gives the file and the column that each ticker's prices were read from.",
        "Data notes": "The lower list names everything that was skipped, dropped or repaired, or that looks suspect.",
    }


def history_terms() -> dict[str, str]:
    return {
        "Colour": "The colour shows the volatility that was estimated on that day, divided by the ticker's own "
        "average over roughly the two years before.",
        "│": "A regime began here, as far as is known on the date shown. On a line that several tickers share, "
        "at least a fifth of them began one.",
        "Time": "A cell covers one day at the right edge, and weeks at the left.",
        "Order": "The newest cluster or episode comes first, and within it the ticker that changed first. "
        'A line labelled "XOM +8" shows the mean of XOM and eight other tickers.',
    }


def changes_terms() -> dict[str, str]:
    return {
        "possible": f"This is an alert. The probability of a change in the last {RECENT} trading days has reached 50%.",
        "likely": "This is a stronger alert. The same probability has reached 80%.",
        "found late": "The model now believes in an older change for which it raised no alert at the time. "
        "Most falls in volatility are found this way.",
        "withdrawn": "Later prices no longer support an earlier alert. An alert is never withdrawn for its age alone.",
        "Your book": "Your portfolio lost more than its value at risk of the day before, changed its own regime, or "
        "has an outlook that rose by half within a week. Opening the line shows the book on that day.",
        "jump": "The ticker had an extreme return, which did not lead to an alert that day.",
        "stale": "The ticker's prices have stopped arriving, and no holiday explains it. "
        'It is listed as "resumed" when they are back.',
        "7 tickers": "Similar entries of one day share a line, which gives their median figures. "
        "Open the line to list them one by one.",
        "Accuracy": "The command volcp score measures the precision and recall of the alerts on your own prices.",
    }


def book_terms() -> dict[str, str]:
    return {
        "Book": "Give your portfolio with --holdings FILE. Its returns are worked out from closing prices, "
        "with today's weights applied to every date.",
        "Next month": "This is the forecast of the portfolio's annualised volatility over the next 21 trading days, "
        "with its 80% interval.",
        "Next day": "The 99% value at risk is the loss that should be exceeded on one day in a hundred. "
        "The expected shortfall is the mean loss on those days.",
        "Past week": "This is the week's change in the outlook, in percentage points, and the holdings that led it. "
        "Correlation is the part that came from the holdings moving together more, and not from each moving more.",
        "Backtest": "Each of the last 250 days is judged by the value at risk of the day before, and a larger loss is "
        "a breach. Basel's zone is yellow from 5 breaches and red from 10. The p-value is Kupiec's.",
        "Stress test": "This is the largest fall that today's portfolio would have had around each market-wide rise in "
        "volatility. Priced is the share of it that had prices then. Opening a row goes to the trough.",
        "Trial": "Each key trades a quarter of the selected holding against cash. "
        "Only this view shows the trial, and no file is changed.",
        "Week": "This is the holding's part of the week's change in the outlook, in percentage points.",
        "Weight": "This is the holding's share of the portfolio's net value, or of the gross if the title says so. "
        "A short position has a negative weight.",
        "Gross": "This is the value of the long and the short positions together, without cash or loans.",
        "Of risk": "This is the holding's contribution to the portfolio's variance. "
        "The contributions add up to 100%, and that of a hedge is negative.",
        "Episodes": "For each recent episode, this is the portfolio's long and short weight in its members. "
        "It is shown under both presets.",
        "Gaps": "These holdings have missing, stale or suspect prices, or no amount. "
        "A share without prices is assumed to move like the rest. The risk of a bond or an option is left out.",
    }
