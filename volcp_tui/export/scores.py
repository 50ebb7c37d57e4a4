"""The document of a score."""

from typing import Any

from volcp_tui.export.documents import Block, Document, Lines, Page, Table
from volcp_tui.export.phrases import model_remark
from volcp_tui.export.records import records
from volcp_tui.replay.evaluation.alarms import EARLY, WARM_UP
from volcp_tui.replay.evaluation.plain_rule import FAST_HALF_LIFE, SLOW_HALF_LIFE
from volcp_tui.replay.evaluation.scoring import COVERAGES, Score
from volcp_tui.replay.market.units import of_commoner_kind
from volcp_tui.settings.options import analysis_values
from volcp_tui.settings.values import Settings
from volcp_tui.support.signatures import SCORE_HEADINGS
from volcp_tui.support.text import listed


def score_document(score: Score, settings: Settings) -> Document:
    overall = {"days": score.days, "log_score": score.log_score, "coverage": score.coverage}
    tickers = [_nest_coverage(record) for record in records(score.by_ticker)]

    def fields() -> dict[str, Any]:
        content = {"settings": analysis_values(settings), **overall, "median_age": score.median_age, "tickers": tickers}
        return content | _alarm_figures(score)

    def blocks(_: Page) -> list[Block]:
        title = "Mean log predictive density, and the share of returns within each predictive interval"
        headings = [*SCORE_HEADINGS, *(f"In {coverage}%" for coverage in COVERAGES)]
        rows = map(_table_row, [*tickers, {"ticker": "(all)", **overall}])
        table = Table(title + model_remark(settings), headings, rows, right_aligned=headings[1:])
        return [table, Lines([*_unit_lines(score), *_alarm_lines(score), *_outlook_lines(score)])]

    return Document(fields, blocks)


def _alarm_figures(score: Score) -> dict[str, Any]:
    return {
        "alarms": score.alarms,
        "alarms_per_year": score.alarms_per_year,
        "borne_out": score.borne_out,
        "wrong_way": score.wrong_way,
        "large_rises": score.large_rises,
        "caught": score.caught,
        "calls": score.calls,
        "plain_rule": score.plain_rule,
        "outlook": score.outlook,
        "caught_early": score.caught_early,
    }


def _unit_lines(score: Score) -> list[str]:
    is_level = score.by_ticker["is_level"]
    if not is_level.any():
        return []
    line = f"Log scores that depend on the series' own units: {listed(score.by_ticker['ticker'][is_level].tolist())}"
    if is_level.all():
        return [line]
    covers_levels = is_level[of_commoner_kind(is_level)].all()
    return [f"{line}. That of (all) {'covers only these' if covers_levels else 'leaves these out'}"]


def _alarm_lines(score: Score) -> list[str]:
    if score.alarms_per_year is None:
        return [f"Alarms: none can be judged, which takes {WARM_UP} returns before an alarm and a month after it"]
    alarms = _outcome_line("Alarms", score.alarms, score.alarms_per_year, score.borne_out, score.wrong_way)
    rises = f"Large rises in volatility: {score.large_rises:,}"
    if score.large_rises:
        rises += f"; {score.caught:.0%} were caught"
    calls = [_outcome_line(f"{kind.capitalize()} calls", **figures) for kind, figures in score.calls.items()]
    return [alarms, rises, *calls, *_plain_rule_lines(score)]


def _plain_rule_lines(score: Score) -> list[str]:
    rule = score.plain_rule
    if not rule.get("alarms"):
        return []
    lines = ["", f"Beside a plain rule: moving averages with half-lives of {FAST_HALF_LIFE} and {SLOW_HALF_LIFE} days"]
    lines.append(f"{'':10}  Alarms  Borne out  Wrong way  Large rises caught  Within {EARLY} days")
    for name, figures in (("Model", _alarm_figures(score)), ("Plain rule", rule)):
        shares = (figures[key] for key in ("borne_out", "wrong_way", "caught", "caught_early"))
        borne_out, wrong_way, caught, early = ("-" if share is None else f"{share:.0%}" for share in shares)
        lines.append(f"{name:10}  {figures['alarms']:6,}  {borne_out:>9}  {wrong_way:>9}  {caught:>18}  {early:>13}")
    return lines


def _outlook_lines(score: Score) -> list[str]:
    figures = score.outlook
    if not figures.get("days"):
        return []
    return [
        "",
        f"Next month's volatility, judged on {figures['days']:,} days",
        "              QLIKE loss  Days beyond the 99% value at risk  Months within the 80% interval",
        f"Outlook      {figures['loss']:11.3f}  {figures['beyond_var']:33.1%}  {figures['within_interval']:30.0%}",
        f"RiskMetrics  {figures['riskmetrics_loss']:11.3f}  {figures['riskmetrics_beyond_var']:33.1%}",
    ]


def _outcome_line(
    name: str, count: float | None, per_year: float | None, borne_out: float | None, wrong_way: float | None
) -> str:
    line = f"{name}: {count:,}, or {per_year:.2f} a ticker a year"
    if not count:
        return line
    return f"{line}; {borne_out:.0%} were borne out in the next month, and {wrong_way:.0%} went the wrong way"


def _nest_coverage(record: dict[str, Any]) -> dict[str, Any]:
    return {
        "ticker": record["ticker"],
        "days": record["days"],
        "log_score": record["log_score"],
        "coverage": {coverage: record[f"coverage_{coverage}"] for coverage in COVERAGES},
        "is_level": record["is_level"],
    }


def _table_row(record: dict[str, Any]) -> list[str]:
    coverages = [f"{record['coverage'][coverage]:.1%}" for coverage in COVERAGES]
    return [record["ticker"], f"{record['days']:,}", f"{record['log_score']:.4f}", *coverages]
