"""How each of volcp's exports begins.

The writers take their openings from here. The reader passes over a file that has one, so that an export may be saved
among the prices under any name.
"""

import csv
import re

JSON_SCHEMA = 1
TICKER_CSV_START = ("date", "ticker", "age", "since", "p_recent")
"""The first columns of a snapshot and of a history."""
EVENT_COLUMNS = ("date", "share", "direction", "changed", "active", "rose", "start", "is_over")
EPISODE_CSV_START = ("episode", "direction", "span_start", "span_end")
CHANGE_CSV_START = (
    *("ticker", "kind", "date", "since", "p_recent", "vol", "vol_before", "log_return", "cluster"),
    *("called", "last_date", "suspect", "is_level"),
)
RISK_CSV_START = ("date", "ticker", "weight", "outlook", "risk_share")
STRESS_CSV_START = ("name", "loss", "loss_value", "start", "end", "worst_day")
REGIME_COLUMNS = ("ticker", "start", "end", "length", "vol", "from_start", "is_level")
CORRECTION_COLUMNS = ("ticker", "date", "action", "reason")
DISTANCES_CORNER = "ticker"
CALIBRATION_START = "Fitted "
CHANGES_TITLE_START = "Changes after "
RISK_TITLE_START = "Book on "
STRESS_TITLE_START = "Stress test on "
REPORT_START = '<!DOCTYPE html>\n<html lang="en" data-made-by="volcp">'

# The first headings of each printed table, which stand under its title.
EPISODE_HEADINGS = ("Episode", "Peak", "Called")
EVENT_HEADINGS = ("Date", "Share", "Volatility", "Changed", "Active", "Start")
CHANGE_HEADINGS = ("Date", "Change", "Tickers")
REGIME_HEADINGS = ("Ticker", "Start", "End", "Length")
SCORE_HEADINGS = ("Ticker", "Days", "Log score")
CHECK_HEADINGS = ("Ticker", "Prices", "First", "Price", "Last", "Price", "Column", "File")

TELLING_BYTES = 1 << 21
"""The first two lines of any export lie within this many bytes."""

_JSON_START = re.compile(r'\s*\{\s*"schema":\s*\d+,\s*"(date|since|reported|settings|series|seed)"')
_CHANGES_TITLE = re.compile(rf"(# )?{CHANGES_TITLE_START}[\d-]+ up to ")
_RISK_TITLE = re.compile(rf"(# )?({RISK_TITLE_START}|{STRESS_TITLE_START})[\d-]+: [\d,]+ holding")
_SECOND_LINE_BYTES = 1000


def snapshot_headings(noun: str) -> tuple[str, ...]:
    return "Ticker", noun.capitalize(), "Age", "Recent", "Since"


def is_export(text: bytes) -> bool:
    """Whether this UTF-8 text is one of volcp's exports, even if a spreadsheet has saved it again."""
    first, second = _first_two_lines(text)
    if _JSON_START.match(text[:200].decode(errors="replace")):
        return True
    if first.startswith(f"# {CALIBRATION_START}") and second.startswith("# Log score"):
        return True
    if _CHANGES_TITLE.match(first) or _RISK_TITLE.match(first):
        return True
    if f"{first.rstrip()}\n{second}".startswith(REPORT_START):
        return True
    return _is_printed_table(second) or _is_csv(first, second)


def _first_two_lines(text: bytes) -> tuple[str, str]:
    first_end = text.find(b"\n", 0, TELLING_BYTES)
    if first_end < 0:
        return text[:TELLING_BYTES].decode(errors="replace"), ""
    second = text[first_end + 1 : first_end + _SECOND_LINE_BYTES].partition(b"\n")[0]
    return text[:first_end].decode(errors="replace"), second.decode(errors="replace")


def _is_printed_table(line: str) -> bool:
    headings = re.split(r" {2,}", line.strip())
    snapshots = map(snapshot_headings, ("cluster", "episode"))
    others = (EPISODE_HEADINGS, EVENT_HEADINGS, CHANGE_HEADINGS, REGIME_HEADINGS, SCORE_HEADINGS, CHECK_HEADINGS)
    return any(_starts_with(headings, table) for table in (*snapshots, *others))


def _is_csv(first: str, second: str) -> bool:
    opening = re.match(r'"?[a-z]+"?([,;\t])?', first)
    if opening is None:
        return False
    try:
        header, row = (next(csv.reader([line], delimiter=opening[1] or ","), []) for line in (first, second))
    except csv.Error:
        return False
    tables = (TICKER_CSV_START, EVENT_COLUMNS, EPISODE_CSV_START, CHANGE_CSV_START, REGIME_COLUMNS, RISK_CSV_START)
    is_table = any(_starts_with(header, table) for table in (*tables, STRESS_CSV_START))
    is_corrections = tuple(header) in (CORRECTION_COLUMNS, CORRECTION_COLUMNS[:-1])
    return is_table or is_corrections or _is_distance_matrix(header, row)


def _is_distance_matrix(header: list[str], row: list[str]) -> bool:
    """Its first row is that of its first column's ticker, and starts with a distance of zero."""
    if header[0] != DISTANCES_CORNER:
        return False
    if len(header) == 1:  # nobody was active
        return not row
    return len(row) > 1 and row[0] == header[1] and row[1] in ("0", "0.0", "0,0")


def _starts_with(cells: list[str], start: tuple[str, ...]) -> bool:
    return tuple(cells[: len(start)]) == start
