"""The figures of the portfolio as a whole."""

from volcp_tui.display.wording import vol_percent, with_money
from volcp_tui.replay.book.backtest import latest_outcome
from volcp_tui.replay.book.review_tables import main_figures
from volcp_tui.replay.book.review_wording import backtest_text, day_text, week_text, zone_warning
from volcp_tui.replay.book.wording import (
    basis_text,
    figure_lines,
    remarks,
    size_text,
    standing_assumptions,
    warning_text,
)
from volcp_tui.ui.drawing.lines import BoxContent, Line, flow, line_width, message_box, pad, styled_words, title_line
from volcp_tui.ui.state.book_review import BookReview, backtest_if_quick
from volcp_tui.ui.widgets.panels import Panel

_HEADING_WIDTH = len("Next month  ")
_HOW_TO_GIVE_HOLDINGS = (
    "Start volcp with --holdings FILE, or name the file as holdings in volcp.toml. "
    "It may be your broker's or fund's export as it comes, or tickers with weights, values or quantities."
)
_IN_ORDER = ("Trial", "Before", "Next month", "Past week", "Next day", "Backtest", "Last day", "Regime", "Episodes")
_MOST_NEEDED_FIRST = (
    "Trial",
    "Next day",
    "Backtest",
    "Next month",
    "Before",
    "Last day",
    "Past week",
    "Regime",
    "Episodes",
)
_LEAST_HEIGHT_FOR_LONG_GAPS = 8
_LEAST_ROOM_FOR_A_SENTENCE = 100


class RiskSummary(Panel):
    def content(self, width: int, height: int) -> BoxContent:
        review = self.state.review
        if review is None:
            message = "Tickers are still loading…" if self.shown.settings.holdings else _HOW_TO_GIVE_HOLDINGS
            return message_box(title_line("Book"), message, width)
        portfolio = review.portfolio
        room = width - _HEADING_WIDTH
        has_sentence = room >= _LEAST_ROOM_FOR_A_SENTENCE and height > len(_IN_ORDER)
        words = self._words(review, room, has_sentence)
        gap_words = words.pop("Gaps")
        has_long_gaps = line_width(gap_words) + len(gap_words) > room and height >= _LEAST_HEIGHT_FOR_LONG_GAPS
        spare = height - (2 if has_long_gaps else 1)
        entries: dict[str, list[Line]] = {}
        for name in _MOST_NEEDED_FIRST:
            if spare > 0 and words.get(name):
                most_lines = min(2 if name == "Past week" and has_sentence else 1, spare)
                entries[name] = _entry(name, words[name], room, most_lines)
                spare -= len(entries[name])
        figures = [line for name in _IN_ORDER for line in entries.get(name, [])]
        # What is missing may run on into the lines that are left. It comes first if it is much.
        gaps = _entry("Gaps", gap_words, room, height - len(figures))
        lines = [*gaps, *figures] if warning_text(portfolio) else [*figures, *gaps]
        assumptions = standing_assumptions(portfolio, is_brief=len(standing_assumptions(portfolio)) >= width)
        title = title_line("Book", size_text(portfolio), basis_text(portfolio, is_brief=True))
        if review.trial:
            title = [("TRIAL", "warn bold"), *title[1:]]
        return BoxContent(title, lines, [(assumptions, "dim")])

    def _words(self, review: BookReview, room: int, has_sentence: bool) -> dict[str, Line]:
        portfolio, backtest = review.portfolio, review.backtest
        texts = figure_lines(portfolio) | {
            "Past week": week_text(portfolio, review.causes, is_brief=not has_sentence),
            "Backtest": backtest_text(backtest) if backtest else "working it out…",
            "Last day": day_text(portfolio),
        }
        if len(texts.get("Next day", "")) > room:
            texts["Next day"] = texts["Next day"].replace("expected ", "")
        if review.percents:
            trades = ", ".join(f"{name} {percent:+}%" for name, percent in review.percents.items())
            undo, end = map(self.appearance.key_for, ("undo_trade", "end_trial"))
            texts["Trial"] = review.fault or f"{trades}; no real trade ({undo} undoes, {end} ends it)"
        if review.trial:
            before = main_figures(review.real, review.trial.scale)
            var = with_money(before["var_99"], review.real.valuation.value / review.trial.scale)
            texts["Before"] = f"volatility {vol_percent(before['outlook'])}; value at risk {var}"
            if (real := backtest_if_quick(review.real)) and zone_warning(real):
                texts["Before"] += f", {real.zone} zone"
        styles = {
            "Trial": "warn bold",
            "Next month": "text bold",
            "Backtest": "dim" if backtest is None else "warn" if zone_warning(backtest) else "text",
            "Last day": "warn bold" if latest_outcome(portfolio).is_breach else "text",
            "Gaps": "warn" if portfolio.gaps else "dim",
        }
        words = {name: styled_words(text, styles.get(name, "text")) for name, text in texts.items()}
        words["Gaps"] += styled_words(" ".join(remarks(portfolio)), "dim")
        return words


def _entry(name: str, words: Line, room: int, most_lines: int) -> list[Line]:
    lines = filter(None, flow(words, [room] * most_lines))
    return [[(pad("" if number else name, _HEADING_WIDTH), "dim"), *line] for number, line in enumerate(lines)]
