"""The documents of a portfolio: its risk and its stress test, either of which may be of a trial."""

from typing import Any

import numpy as np

from volcp_tui.arrays import Columns
from volcp_tui.export.documents import Block, Document, Facts, Heading, Lines, Page, Table
from volcp_tui.export.phrases import model_remark
from volcp_tui.export.records import plain_values, records
from volcp_tui.replay.book.attribution import find_causes
from volcp_tui.replay.book.backtest import run_backtest
from volcp_tui.replay.book.portfolio import Portfolio
from volcp_tui.replay.book.review_tables import (
    backtest_figures,
    before_columns,
    review_columns,
    risk_change_columns,
    stress_columns,
    trade_columns,
)
from volcp_tui.replay.book.review_wording import (
    NO_CRISIS,
    STRESS_FIGURE_HEADINGS,
    TRIAL_HEADINGS,
    review_lines,
    stress_table,
    trades_text,
    trial_rows,
    week_text,
    zone_warning,
)
from volcp_tui.replay.book.stress import Scenario, stress_test
from volcp_tui.replay.book.tables import (
    as_row,
    book_columns,
    exposure_columns,
    gap_columns,
    holding_columns,
    later_book_columns,
    listed_holdings,
)
from volcp_tui.replay.book.trial import Trial
from volcp_tui.replay.book.wording import (
    FIGURE_HEADINGS,
    all_assumptions,
    basis_text,
    figure_lines,
    holding_table,
    size_text,
    stress_remarks,
    warning_text,
    written_remarks,
)
from volcp_tui.settings.options import analysis_values
from volcp_tui.settings.values import Settings
from volcp_tui.support.days import iso
from volcp_tui.support.signatures import RISK_TITLE_START, STRESS_TITLE_START
from volcp_tui.support.text import counted


def risk_document(portfolio: Portfolio, settings: Settings, trial: Trial | None = None) -> Document:
    """In a trial, the portfolio is the one after the trades."""

    def fields() -> dict[str, Any]:
        listed = listed_holdings(portfolio)
        holdings = holding_columns(portfolio, listed) | risk_change_columns(portfolio, listed)
        return {**_opening_fields(portfolio, settings, trial), "holdings": records(holdings)}

    def blocks(page: Page) -> list[Block]:
        figures = figure_lines(portfolio)
        if warning := zone_warning(run_backtest(portfolio)):
            figures["Next day"] += f"; {warning}"
        headings, rows = holding_table(portfolio, portfolio.order)
        assumptions, basis = all_assumptions(portfolio), basis_text(portfolio)
        closing = [Lines(assumptions), Lines([basis])] if page.is_markdown else [Lines([*assumptions, basis])]
        review = review_lines(portfolio)
        return [
            Facts(_title(RISK_TITLE_START, portfolio, settings, trial), figures),
            *([Table(_trial_title(trial), TRIAL_HEADINGS, trial_rows(trial), TRIAL_HEADINGS[1:])] if trial else []),
            Table("", headings, rows, right_aligned=FIGURE_HEADINGS),
            *closing,
            *([Facts("", review)] if review else []),
        ]

    return Document(fields, blocks, lambda: _risk_columns(portfolio, trial))


def _risk_columns(portfolio: Portfolio, trial: Trial | None) -> Columns:
    """Each release's columns follow those of the one before."""
    order = portfolio.order

    def on_every_row(prefix: str, row: Columns) -> Columns:
        return {f"{prefix}_{name}": np.repeat(values, len(order)) for name, values in row.items()}

    book, later = (on_every_row("book", row) for row in (book_columns(portfolio), later_book_columns(portfolio)))
    backtest = backtest_figures(portfolio)
    return {
        "date": np.full(len(order), portfolio.today, "M8[D]"),
        **holding_columns(portfolio, order),
        **{name: values for name, values in book.items() if name not in later},
        "remarks": np.array([" ".join(written_remarks(portfolio)), *[None] * (len(order) - 1)], object),
        **later,
        **risk_change_columns(portfolio, order),
        **on_every_row("book", review_columns(portfolio)),
        **on_every_row("book_backtest", as_row(backtest | {"dates": " ".join(plain_values(backtest["dates"]))})),
        **(on_every_row("before", before_columns(trial)) if trial else {}),
    }


def stress_document(
    portfolio: Portfolio, scenarios: list[Scenario], settings: Settings, trial: Trial | None = None
) -> Document:
    def fields() -> dict[str, Any]:
        rows = records(stress_columns(portfolio, scenarios, trial))
        return {**_opening_fields(portfolio, settings, trial), "stress": rows}

    def blocks(page: Page) -> list[Block]:
        title = _title(STRESS_TITLE_START, portfolio, settings, trial)
        results = stress_test(portfolio, scenarios)
        headings, rows = stress_table(portfolio, results, trial)
        notes = [] if scenarios else [f"{NO_CRISIS} Give a span with --start and --end."]
        notes += [f"{_trial_title(trial)}."] if trial else []
        notes += [*stress_remarks(portfolio, results), basis_text(portfolio)]
        return [Table(title, headings, rows, STRESS_FIGURE_HEADINGS) if rows else Heading(title), Lines(notes)]

    def columns() -> Columns:
        found = stress_columns(portfolio, scenarios, trial)
        names = [", ".join(loser["ticker"] for loser in losers) for losers in found["losers"]]
        basis = {
            f"book_{name}": np.repeat(values, len(names)) for name, values in later_book_columns(portfolio).items()
        }
        return found | {"losers": np.array(names, object)} | basis

    return Document(fields, blocks, columns)


def _title(start: str, portfolio: Portfolio, settings: Settings, trial: Trial | None) -> str:
    sizes = filter(None, [counted(len(portfolio.order), "holding"), size_text(portfolio), trial and "after a trial"])
    title = f"{start}{iso(portfolio.today)}: {', '.join(sizes)}{model_remark(settings)}"
    return f"{title}  - {warning}" if (warning := warning_text(portfolio)) else title


def _trial_title(trial: Trial) -> str:
    return f"Trial: {trades_text(trial)}"


def _opening_fields(portfolio: Portfolio, settings: Settings, trial: Trial | None) -> dict[str, Any]:
    fields = {"date": iso(portfolio.today), "settings": analysis_values(settings), "book": book_record(portfolio)}
    of_trial = {"trades": records(trade_columns(trial)), "before": records(before_columns(trial))[0]} if trial else {}
    return {**fields, **of_trial}


def book_record(portfolio: Portfolio) -> dict[str, Any]:
    (figures,) = records(book_columns(portfolio) | review_columns(portfolio))
    backtest = backtest_figures(portfolio)
    (plain_backtest,) = records(as_row(backtest | {"dates": None}))
    return {
        **figures,
        "backtest": plain_backtest | {"dates": plain_values(backtest["dates"])},
        "episodes": records(exposure_columns(portfolio)),
        "gaps": records(gap_columns(portfolio)),
        "remarks": written_remarks(portfolio),
        "explanation": week_text(portfolio, find_causes(portfolio)) or None,
    }
