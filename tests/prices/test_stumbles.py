"""Inputs on which users have stumbled, each with siblings of its kind."""

import csv
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.support.prices import contents, load, load_text, notes_of, table, write_files, zipped

DATES = pd.bdate_range("2024-03-04", periods=20)


def walk(start, seed, rows=20):
    return (start * np.exp(np.cumsum(0.015 * np.random.default_rng(seed).standard_normal(rows)))).round(2)


A, B, C = walk(52, 1), walk(140, 2), walk(18, 3)
VOLUME = np.random.default_rng(4).integers(10_000, 90_000, 20)
SPLIT = np.repeat([2, 1], 10)
DIVIDEND = np.repeat([0.98, 1], 10)


def dated(prices, dates=DATES):
    return dict(zip(dates.strftime("%F"), prices.tolist(), strict=True))


def text_of(columns, **options):
    return pd.DataFrame({"Date": DATES} | columns).to_csv(index=False, **options)


def remarks(dataset):
    return " ".join(note.message for note in notes_of(dataset, "assumed"))


@pytest.mark.parametrize(
    "headings",
    [
        "Oak Industrial Average,Elm 500,Ash Composite",
        "World Equity,Euro High Yield,Silver",
        "Growth,Value,Quality",
        "Small,Mid,Large",
        "Low,Medium,High",
        "High,Low,Average",
        "Lo 30,Med 40,Hi 30",
        "Manuf,HiTec,Hlth",
        "Value,Low Vol,High Dividend Yield",
        "Index,Gold,Oil",
        "Value Index,Growth Index,Core Index",
        "Wachstum,Wert,Gold",
        "VALUE,GROWTH,SIZE",
        "value,growth,momentum",
        "SPX Close,Gold,US High Yield",
        "High Yield,High Grade,Low Duration",
        "Open Text,Change Healthcare,Max Financial",
        "Spot,Forward,Future",
        "Dividend,Growth,Value",
        "Total Return,Gold,Oil",
        "Price Index,Gold,Oil",
    ],
)
@pytest.mark.parametrize("options", [{}, {"sep": ";", "decimal": ","}])
def test_a_word_in_a_heading_does_not_spoil_a_wide_table(tmp_path, headings, options):
    columns = dict(zip(headings.split(","), [A, B, C], strict=True))
    found = contents(load_text(tmp_path, text_of(columns, **options)))
    assert found == {name: dated(prices) for name, prices in columns.items()}


@pytest.mark.parametrize("headings", ["Foods,HiTec,Utils", "Lo 10,Dec 5,Hi 10", "Growth,Value,Size", "Low,Mid,High"])
def test_portfolio_returns_under_such_words(tmp_path, headings):
    columns = dict(zip(headings.split(","), np.random.default_rng(0).normal(size=(3, 20)).round(2), strict=True))
    text = "Portfolios -- Daily\n" + text_of(columns, date_format="%Y%m%d").removeprefix("Date")
    assert "--values percent-returns" in load_text(tmp_path, text).skipped[0].message
    assert set(contents(load_text(tmp_path, text, values="percent-returns"))) == set(columns)


@pytest.mark.parametrize(
    ("columns", "read", "left_out"),
    [
        ({"Gold": A, "Oil": B, "Volume": VOLUME}, ["Gold", "Oil"], "'Volume'"),
        ({"Gold": A, "": C, "Oil": B}, ["Gold", "Oil"], "column 3"),
        ({"AA Close": A, "AA Volume": VOLUME, "Gold": B}, ["AA"], "'Gold'"),
        ({"Price": A, "Gold": B}, ["X"], "'Gold'"),
        ({"Fixing": A, "Total Volume": VOLUME}, ["Fixing"], "'Total Volume'"),
    ],
)
def test_a_column_that_is_left_out_is_named(tmp_path, columns, read, left_out):
    dataset = load_text(tmp_path, text_of(columns))
    assert list(contents(dataset)) == read
    assert left_out in remarks(dataset)


@pytest.mark.parametrize("heading", ["Average", "Index", "Bid", "Spread", "US High Yield", "Dow Average", "Open"])
def test_the_only_numeric_column_is_the_series(tmp_path, heading):
    assert list(contents(load_text(tmp_path, text_of({heading: A, "Source": "us"}))).values()) == [dated(A)]


@pytest.mark.parametrize(
    "columns",
    [{"High": A + 0.5, "Low": A - 0.5}, {"Bid": A, "Ask": B}, {"Day High": A + 0.5, "Day Low": A - 0.5, "Fix": A}],
)
def test_the_figures_of_one_security_are_series_only_by_flag(tmp_path, columns):
    assert "--layout wide" in load_text(tmp_path, text_of(columns)).skipped[0].message
    assert set(contents(load_text(tmp_path, text_of(columns), layout="wide"))) == set(columns)


def long_text(heading, names, price="Close", **more):
    parts = [
        pd.DataFrame({"Date": DATES, heading: name, price: one} | more) for name, one in zip(names, [A, B], strict=True)
    ]
    return pd.concat(parts).sort_values("Date", kind="stable").to_csv(index=False)


@pytest.mark.parametrize(
    ("text", "settings", "names"),
    [
        (long_text("instrument_id", [38, 45], publisher_id=2), {}, ["38", "45"]),
        (long_text("contract_no", [7, 9]), {}, ["7", "9"]),
        (long_text("k", [7, 9], "px"), {"ticker_column": "k"}, ["7", "9"]),
        (long_text("k", [7, 9], "px"), {"layout": "long"}, ["7", "9"]),
        (long_text("Name", ["a", "b"], Symbol="Z"), {"ticker_column": 2}, ["a", "b"]),
        (long_text("Code", ["EUR", "USD"], "Rate"), {}, ["EUR", "USD"]),
        (long_text("Name", ["Elm", "Oak"], Code="USD"), {}, ["Elm", "Oak"]),
        (text_of({"a": A, "b": B}, header=False), {"layout": "wide"}, ["X (column 2)", "X (column 3)"]),
        (text_of({"Close": A, "Last": B}), {"layout": "wide"}, ["Close", "Last"]),
    ],
    ids=range(9),
)
def test_tickers_by_id_or_by_flag(tmp_path, text, settings, names):
    assert contents(load_text(tmp_path, text, **settings)) == dict(zip(names, [dated(A), dated(B)], strict=True))


def test_whole_prices_under_a_word_for_tickers_are_prices(tmp_path):
    columns = {"Stock": (A * 100).astype(int), "Bond": (B * 100).astype(int)}
    assert contents(load_text(tmp_path, text_of(columns))) == {name: dated(one) for name, one in columns.items()}


def test_layout_single_reads_one_series_under_the_name_of_its_file(tmp_path):
    text = text_of({"Symbol": "Z", "Growth": B, "Value": A})
    assert contents(load_text(tmp_path, text, layout="single")) == {"X": dated(A)}


def test_a_code_that_is_one_currency_is_no_ticker(tmp_path):
    dataset = load_text(tmp_path, text_of({"Code": "EUR", "Close": A}))
    assert contents(dataset) == {"X": dated(A)}
    assert "--ticker-column" in remarks(dataset)


@pytest.mark.parametrize("suffix", ["xlsx", "csv", "parquet", "resaved.csv"])
@pytest.mark.parametrize("has_names", [True, False])
@pytest.mark.parametrize("is_ticker_first", [True, False])
def test_a_header_of_two_levels(tmp_path, suffix, has_names, is_ticker_first):
    closes = pd.DataFrame({"AA": A, "BB": B, "CC": C}, DATES)
    frame = pd.concat({"Close": closes, "High": closes + 1, "Volume": closes * 0 + 900}, axis=1)
    if has_names:
        frame = frame.rename_axis(index="Date", columns=["Price", "Ticker"])
    if is_ticker_first:
        frame = frame.swaplevel(axis=1).sort_index(axis=1)
    path = tmp_path / f"all.{suffix}"
    if suffix == "resaved.csv":
        frame.to_excel(tmp_path / "all.xlsx")
        pd.read_excel(tmp_path / "all.xlsx", header=None, engine="openpyxl").to_csv(path, header=False, index=False)
    else:
        {"xlsx": frame.to_excel, "csv": frame.to_csv, "parquet": frame.to_parquet}[suffix](path)
    assert contents(load(path)) == {"AA": dated(A), "BB": dated(B), "CC": dated(C)}


@pytest.mark.parametrize(
    ("heading", "share", "bond"),
    [("SctySrs", "EQ", "N1"), ("ISIN", "XX01", "XX02"), ("Type", "Stock", "Bond"), ("BOARDID", "TQBR", "TQCB")],
)
@pytest.mark.parametrize("bond_days", [1, 15])
def test_a_bond_does_not_replace_the_share_whose_symbol_it_has(tmp_path, heading, share, bond, bond_days):
    bonds = "".join(f"{date:%F},AA,{bond},1010.5\n" for date in DATES[-bond_days:])
    found = contents(load_text(tmp_path, text_of({"Symbol": "AA", heading: share, "Close": A}) + bonds))
    assert found.pop("AA") == dated(A)
    assert [len(prices) for prices in found.values()] == [bond_days]


def test_a_new_isin_is_the_same_share(tmp_path):
    text = text_of({"Symbol": "AA", "ISIN": np.repeat(["XX01", "XX02"], 10), "Close": A})
    assert contents(load_text(tmp_path, text)) == {"AA": dated(A)}


@pytest.mark.parametrize(
    ("files", "tickers"),
    [
        (".SPX.csv .stoxx50e.csv #IBM.csv ._X.csv .~lock.X.csv .#X.csv ~$X.xlsx .X.tmp.csv", "#IBM .SPX .STOXX50E"),
        (".ipynb_checkpoints/X.csv #recycle/X.csv .DJI/prices.csv", ".DJI"),
        ("us/MAX.csv us/IBM.csv", "IBM MAX"),
        ("us/data.csv us/ibm.csv", "DATA IBM"),
        ("nyse/MAX.csv", "MAX"),
        ("tokyo/2002.csv tokyo/7203.csv", "2002 7203"),
        ("ibm/max.csv ko/data.csv ko/2024.csv", "IBM KO"),
    ],
)
def test_the_names_of_files(tmp_path, files, tickers):
    dataset = load(write_files(tmp_path, dict.fromkeys(files.split(), text_of({"Close": A}))))
    assert list(contents(dataset)) == tickers.split()
    assert not dataset.skipped


def test_a_dotted_name_in_an_archive(tmp_path):
    assert list(contents(load(write_files(tmp_path, {"a.zip": zipped(table(), ".SPX.csv")})))) == [".SPX"]


@pytest.mark.parametrize("units", [(10**3, 10**6), (1, 10**3), (10**9, 1), (1, 10**6)])
@pytest.mark.parametrize("change", [1, 10, 19])
def test_epoch_units_that_change(tmp_path, units, change):
    counts = [int(date.timestamp()) * units[row >= change] for row, date in enumerate(DATES)]
    assert contents(load_text(tmp_path, table(counts, A.tolist()))) == {"X": dated(A)}


def in_utc(zone, dates=DATES):
    return dates.tz_localize(zone).tz_convert("UTC")


@pytest.mark.parametrize(
    "zone", ["Europe/Berlin", "Asia/Tokyo", "Asia/Kolkata", "Australia/Sydney", "Pacific/Auckland"]
)
@pytest.mark.parametrize("pattern", ["%F %T+00:00", "%FT%T.000Z", "%d/%m/%Y %H:%M UTC"])
def test_local_midnight_in_utc(tmp_path, zone, pattern):
    text = table(in_utc(zone).strftime(pattern), A.tolist())
    dataset = load_text(tmp_path, text)
    assert contents(dataset) == {"X": dated(A)}
    assert "--timezone" in remarks(dataset)
    assert contents(load_text(tmp_path, text, timezone=zone.lower())) == {"X": dated(A)}
    assert contents(load_text(tmp_path, text, timezone="UTC")) == {"X": dated(A, DATES - pd.Timedelta(days=1))}


def test_local_midnight_in_utc_that_is_stored_or_has_lost_its_mark(tmp_path):
    pd.DataFrame({"Date": in_utc("Asia/Tokyo"), "Close": A}).to_parquet(tmp_path / "a.parquet")
    pd.DataFrame({"Date": in_utc("Europe/Paris").tz_localize(None), "Close": A}).to_excel(tmp_path / "b.xlsx")
    assert contents(load(tmp_path)) == {"A": dated(A), "B": dated(A)}


@pytest.mark.parametrize("pattern", ["%F", "%F 15:00", "%F 00:00+03:00", "%F 12:00Z", "%d/%m/%y"])
def test_a_market_that_trades_from_sunday_keeps_its_dates(tmp_path, pattern):
    dates = DATES - pd.Timedelta(days=1)
    dataset = load_text(tmp_path, table(dates.strftime(pattern), A.tolist()))
    assert contents(dataset) == {"X": dated(A, dates)}
    assert "Sunday to Thursday" in remarks(dataset)


@pytest.mark.parametrize("shape", ["wide", "long"])
def test_each_ticker_of_a_table_may_have_its_own_zone(tmp_path, shape):
    zones = {"DE": "Europe/Berlin", "JP": "Asia/Tokyo", "US": "America/New_York"}
    frame = pd.concat(pd.DataFrame({"Date": in_utc(zone), "Ticker": name, "Close": A}) for name, zone in zones.items())
    if shape == "wide":
        frame = frame.pivot(index="Date", columns="Ticker", values="Close").reset_index()
    assert contents(load_text(tmp_path, frame.to_csv(index=False))) == dict.fromkeys(zones, dated(A))


def test_a_seven_day_week_in_utc_is_kept_with_a_note_and_moved_by_flag(tmp_path):
    dates = pd.date_range("2024-03-04", periods=20)
    text = table(in_utc("Asia/Seoul", dates), A.tolist())
    assert "--timezone" in remarks(load_text(tmp_path, text))
    assert contents(load_text(tmp_path, text, timezone="Asia/Seoul")) == {"X": dated(A, dates)}


def test_the_midnights_of_such_a_market(tmp_path):
    dates = DATES - pd.Timedelta(days=1)
    assert contents(load_text(tmp_path, table(in_utc("Asia/Riyadh", dates), A.tolist()))) == {"X": dated(A, dates)}


@pytest.mark.parametrize(
    ("first", "rows"),
    [("2024-01-02", 58), ("2023-12-13", 22), ("2024-01-02", 8), ("2019-06-03", 600), ("2024-03-04", 20)],
)
@pytest.mark.parametrize("order", ["oldest first", "newest first", "sorted afterwards"])
def test_swapped_days_and_months_are_swapped_back(tmp_path, first, rows, order):
    dates = pd.bdate_range(first, periods=rows)
    prices = walk(50, 5, rows)
    lines = [
        f"{date:{'%Y-%d-%m' if date.day <= 12 else '%F'}},{price}\n" for date, price in zip(dates, prices, strict=True)
    ]
    lines = {"oldest first": lines, "newest first": lines[::-1], "sorted afterwards": sorted(lines)}[order]
    text = "Date,Close\n" + "".join(lines)
    dataset = load_text(tmp_path, text)
    assert contents(dataset) == {"X": dated(prices, dates)}
    assert "swapped" in remarks(dataset)
    assert list(contents(load_text(tmp_path, text, date_format="ymd"))["X"]) == sorted(line[:10] for line in lines)


def test_monthly_history_before_daily_rows_is_not_taken_for_swapped(tmp_path):
    dates = pd.date_range("2020-01-01", "2024-03-01", freq="MS").append(pd.bdate_range("2024-03-13", "2024-03-28"))
    assert list(contents(load_text(tmp_path, table(dates)))["X"]) == list(dates.strftime("%F"))


@pytest.mark.parametrize("unit", ["ns", "us", "ms"])
def test_epoch_times_that_were_converted_into_1970_are_refused(tmp_path, unit):
    dates = pd.to_datetime([int(date.timestamp()) for date in DATES], unit=unit)
    assert "1970" in load_text(tmp_path, table(dates)).skipped[0].message


def test_rows_in_no_order_get_a_note(tmp_path):
    text = table(np.random.default_rng(0).permutation(DATES.strftime("%F")))
    assert "not in the order" in remarks(load_text(tmp_path, text))


@pytest.mark.parametrize(
    ("first", "rows", "step"),
    [("1926-07-01", 600, "B"), ("1925-01-01", 60, "MS"), ("1921-03-01", 60, "six days"), ("1926-01-01", 1100, "MS")],
)
@pytest.mark.parametrize("direction", [1, -1])
def test_two_digit_years_of_the_1920s(tmp_path, first, rows, step, direction):
    six_days = pd.offsets.CustomBusinessDay(weekmask="1111110")
    dates = pd.date_range(first, periods=rows, freq=six_days if step == "six days" else step)
    dataset = load_text(tmp_path, table(dates.strftime("%m/%d/%y")[::direction]), date_format="mdy")
    assert list(contents(dataset)["X"]) == list(dates.strftime("%F"))
    assert "19xx" in remarks(dataset)


@pytest.mark.parametrize(
    ("heading", "template"),
    [
        ("Year,Month,Day", "{0.year},{0.month},{0.day}"),
        ("Tag,Monat,Jahr", "{0:%d,%m,%Y}"),
        ("month,day,year", "{0:%b,%d,%y}"),
        ("年,月,日", "{0.year}.0,{0.month}.0,{0.day}.0"),
        ("Έτος,Μήνας,Ημέρα", "{0:%Y,%m,%d}"),
        ("日期", "113/{0:%m/%d}"),
        ("日期", "113{0:%m%d}"),
        ("日期", "民國113年{0.month}月{0.day}日"),
        ("Date", "{0:%d/%m}/2567"),
        ("Date", "R6.{0.month}.{0.day}"),
        ("Stichtag", "{0:%Y%m%d}"),
        ("Booked,Valued", "{0:%F},{0:%d %b %Y}"),
        ("ts_recv", "{1}000000000"),
        ("Desk,Ημέρα", "north,{1}"),
        ("Stichtag", "{2}"),
    ],
)
def test_dates_in_parts_in_other_eras_and_under_unknown_headings(tmp_path, heading, template):
    cells = [template.format(date, int(date.timestamp()), (date - pd.Timestamp("1899-12-30")).days) for date in DATES]
    assert contents(load_text(tmp_path, table(cells, A.tolist(), f"{heading},Close"))) == {"X": dated(A)}


def test_taiwanese_years_across_their_first_century(tmp_path):
    found = contents(load_text(tmp_path, table(["99/12/30", "99/12/31", "100/01/03", "100/01/04"])))
    assert list(found["X"]) == ["2010-12-30", "2010-12-31", "2011-01-03", "2011-01-04"]


@pytest.mark.parametrize(
    "columns",
    [
        {"Close": A, "Unadjusted Close": A * SPLIT},
        {"Raw Close": A * SPLIT, "Close": A},
        {"Close (not adjusted)": A * SPLIT, "Close": A},
        {"close": A, "closeunadj": A * SPLIT},
        {"Closing Price": A * SPLIT, "Close": A},
        {"Split Adjusted Close": (A / DIVIDEND).round(2), "Adj Close": A},
        {"Close (GBP)": A, "Schluss": A * 100},
        {"ajexdi": SPLIT, "prccd": A * SPLIT},
        {"close": A * SPLIT, "adj_factor": 1 / SPLIT},
        {"Close": A * SPLIT, "Adjustment Factor": SPLIT},
        {"Close": A / DIVIDEND, "Adjustment Factor": DIVIDEND},
        {"Close": A * SPLIT, "split_coefficient": np.where(np.arange(20) == 10, 2, 1)},
        {"Close": A * SPLIT, "Split": np.where(np.arange(20) == 10, "2:1", "")},
        {"Close": A * SPLIT, "AdjustmentFactor": np.where(np.arange(20) == 10, 0.5, 1)},
        {"Close": A, "Stock Splits": np.where(np.arange(20) == 10, 2, 0)},
        {"Close": A * SPLIT, "Adj Close": A, "adj_factor": 1 / SPLIT},
        {"Bid": A - 0.05, "Ask": A + 0.05, "Mid": A},
    ],
    ids=",".join,
)
@pytest.mark.parametrize("direction", [1, -1])
def test_the_adjusted_prices_are_chosen_or_worked_out(tmp_path, columns, direction):
    header, *lines = text_of(columns).splitlines(keepends=True)
    assert contents(load_text(tmp_path, header + "".join(lines[::direction]))) == {"X": pytest.approx(dated(A))}


def test_a_named_price_column_is_not_adjusted(tmp_path):
    text = text_of({"ajexdi": SPLIT, "prccd": A * SPLIT})
    assert contents(load_text(tmp_path, text, price_column="prccd")) == {"X": dated(A * SPLIT)}


def test_prices_that_could_be_thousands_get_a_note_and_those_that_leap_are_read_so(tmp_path):
    assert "--decimal" in remarks(load_text(tmp_path, table(prices=["71.338", "71.900", "70.125"])))
    assert not remarks(load_text(tmp_path, table(prices=["71.338", "71.9", "70.125"])))
    dataset = load_text(tmp_path, table(prices=["998", "1.002", "1.010"]))
    assert list(contents(dataset)["X"].values()) == [998, 1002, 1010]


@pytest.mark.parametrize("variable", ["VOLCP_STUMBLES", "VOLCP_CASES"])
def test_the_collected_files(variable):
    if variable not in os.environ:
        pytest.skip(f"{variable} does not name the folder")
    folder = Path(os.environ[variable])
    cases = list(csv.DictReader((folder / "expected.tsv").read_text().splitlines(), delimiter="\t"))
    assert cases
    for case in cases:
        flags = case["flags"].split()
        settings = {flag.removeprefix("--"): value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
        dataset = load(folder / case["path"], **settings)
        usable = [series for series in dataset.series if series.is_usable]
        assert len(usable) == sum(
            (other["path"], other["flags"]) == (case["path"], case["flags"]) for other in cases
        ), case
        prices = contents(dataset)[case["ticker"] or dataset.series[0].ticker]
        (first_date, first_price), *_, (last_date, last_price) = prices.items()
        for key, date in {"first_date": first_date, "last_date": last_date}.items():
            assert case[key] in ("", date), case
        for key, number in {"prices": len(prices), "first_price": first_price, "last_price": last_price}.items():
            assert not case[key] or number == pytest.approx(float(case[key])), case
