"""One small table in many layouts."""

import csv
import datetime as dt
import gzip
import io
import zipfile

import pandas as pd
import pytest

from tests.support.prices import contents, load, notes_of, write_files

PRICES = {"2024-01-11": 1201.5, "2024-01-12": 1190.25, "2024-01-15": 1210.0, "2024-01-16": 1215.75}


def rows(template, number=lambda price: f"{price:.2f}"):
    """`template` is a strftime pattern in which {p} is the price, {o} an open, {h} a high and {l} a low."""
    return "".join(
        dt.date.fromisoformat(date)
        .strftime(template)
        .format(p=number(p), o=number(p - 2), h=number(p + 5), l=number(p - 7))
        + "\n"
        for date, p in PRICES.items()
    )


def german(price):
    return f"{price:,.2f}".translate(str.maketrans(",.", ".,"))


def counted(count):
    return "Date,Close\n" + "".join(f"{count(pd.Timestamp(date))},{price}\n" for date, price in PRICES.items())


PLAIN = "Date,Close\n" + rows("%F,{p}")
ONE_TICKER = {
    "adjusted before close": "Date,Open,Close,Adj Close\n" + rows("%F,{o},{h},{p}"),
    "close before last": "date,prev close,LAST,CLOSE\n" + rows("%F,{o},{h},{p}"),
    "numbered": "date,1. open,4. close,5. adjusted close\n" + rows("%F,{o},{h},{p}"),
    "unit in header": "Date,Close (USD),Volume\n" + rows("%F,{p},100"),
    "initials": "t,o,h,l,c,v\n" + rows("%F,{o},{h},{l},{p},9"),
    "headerless bars": rows("%Y%m%d,0,{o},{h},{l},{p},5000"),
    "headerless adjusted": "".join(f"{d},{2 * p},{2 * p + 9},{2 * p - 9},{2 * p},{p},77\n" for d, p in PRICES.items()),
    "headerless pair": rows("%m/%d/%y\t{p}"),
    "row names": '"Date","Close"\n' + rows('"7","%F",{p}'),
    "no first heading": "Open,Close\n" + rows("%F,{o},{p}"),
    "spaces": "Date  Open  Adj Close\n" + rows("%F   {o}  {p}"),
    "pipes and padding": " DATE | close |\n" + rows(" %d-%b-%y | {p} |"),
    "german": ("sep=;\nDatum;Eröffnung;Schlusskurs\n" + rows("%d.%m.%Y;{o};{p} €", german)).encode("cp1252"),
    "french": "Séance;Clôture\n"
    + rows("%d janv. %Y;{p}", lambda p: f"{p:,.2f}".replace(",", "\u202f").replace(".", ",")),
    "russian": ("Дата;Закрытие\n" + rows("%d.%m.%Y;{p}")).encode("cp1251"),
    "chinese": ("日期,前收盘,收盘价\n" + rows("%Y年%m月%d日,{o},{p}")).encode("gbk"),
    "utf-16": PLAIN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "utf-16 unmarked": PLAIN.encode("utf-16-be"),
    "old mac": PLAIN.replace("\n", "\r"),
    "dollars": "\ufeffDate,Close/Last\n" + rows('"%B %d, %Y","${p}"', lambda p: f"{p:,.2f}"),
    "titles and footer": "Prices, as of 2024-01-17\nRows:,4\n\n"
    + PLAIN.replace("\n", "\n\n")
    + "Source: us, all of it\n",
    "missing words": PLAIN + "2024-01-17,null\n2024-01-18,#N/A\n2024-01-19,.\n2024-01-22,\n",
    "joined files": PLAIN.replace("2024-01-15", "Date,Close\n2024-01-15"),
    "zone east": "Datetime,Close\n" + rows("%F 00:00:00+09:00,{p}"),
    "zone west": "time,close\n" + rows("%FT23:30:00.000-08:00,{p}"),
    "weekday and clock": "Date;Price\n" + rows("%a, %d %b %Y 4:00 PM EST;{p}"),
    "serials": counted(lambda date: (date - pd.Timestamp("1899-12-30")).days),
    "epoch seconds": counted(lambda date: int(date.timestamp()) + 21 * 3600),
    "epoch microseconds": counted(lambda date: int(date.timestamp()) * 10**6),
    "epoch of local midnight": counted(lambda date: int(date.tz_localize("Asia/Kolkata").timestamp()) * 1000),
    "adjusted by its words": "Date,Close,Close (prev),Dividend Adjusted Close\n" + rows("%F,{h},{o},{p}"),
    "turnover called value": "Date,Open,High,Closing Rate,Value\n" + rows("%F,{o},{h},{p},9000000"),
    "each line quoted": "".join(f'"{line}"\n' for line in PLAIN.splitlines()),
    "summary above": "Price,Volume\n" + "1200,55000\n" * 20 + "\nExchange Date,Close\n" + rows("%d-%b-%Y,{p}"),
    "six digits": "Date,Close\n" + rows("%d%m%y,{p}"),
    "year before month name": "Date,Close\n" + rows("%y-%b-%d,{p}"),
    "dotted clock": "Data;Close\n" + rows("%d/%m/%Y 17.30.00;{p}"),
    "full-width digits": PLAIN.replace("1201", "１２０１"),
    "epoch of an American evening": counted(lambda date: int(date.timestamp()) + 25 * 3600),
    "gzip": gzip.compress(PLAIN.encode()),
}


@pytest.mark.parametrize("layout", ONE_TICKER)
def test_one_ticker(tmp_path, layout):
    dataset = load(write_files(tmp_path, {"abc.csv": ONE_TICKER[layout]}))
    assert contents(dataset) == {"ABC": PRICES}
    assert {note.kind for note in dataset.notes} <= {"unadjusted", "assumed"}


LOWER = {date: price - 7 for date, price in PRICES.items()}
TWO_TICKERS = {
    "wide": ("Date,NA,000858,EMPTY,\n" + rows("%F,{p},{l},N/A,"), "NA", "000858"),
    "wide with codes": ("date,10107,14593\n" + rows("%F,{p},{l}"), "10107", "14593"),
    "wide with a word for a ticker": ("Date,HD,LOW\n" + rows("%F,{p},{l}"), "HD", "LOW"),
    "long": ("Symbol,Date,Close\n" + rows("TRUE,%F,{p}") + rows("000858,%F,{l}"), "TRUE", "000858"),
    "long without header": (rows("AA,%Y%m%d,{p}\nBB,%Y%m%d,{l}"), "AA", "BB"),
    "long with an unknown key": ("Papier,Datum,Kurs\n" + rows("AA,%F,{p}\nBB,%F,{l}"), "AA", "BB"),
    "prefixed": ("Index,AA.Open,AA.Close,LOW.Open,LOW.Close\n" + rows("%F,{o},{p},{o},{l}"), "AA", "LOW"),
    "suffixed": ("Date,Close_AA,Close_BB,Volume_AA\n" + rows("%F,{p},{l},5"), "AA", "BB"),
    "header rows": ("Price,Close,Close,Open,Open\nTicker,A,B,A,B\nDate,,,,\n" + rows("%F,{p},{l},{o},{o}"), "A", "B"),
    "merged header cells": (",A,,B,\n,Open,Close,Open,Close\n" + rows("%F,{o},{p},{o},{l}"), "A", "B"),
    "bloomberg": (
        "AA US Equity,,,SPX Index,\nDate,PX_LAST,,Date,PX_LAST\n" + rows("%m/%d/%Y,{p},,%m/%d/%Y,{l}"),
        "AA US Equity",
        "SPX Index",
    ),
    "bloomberg stacked": ("AA\nDate,PX_LAST\n" + rows("%F,{p}") + "\nBB\nDate,PX_LAST\n" + rows("%F,{l}"), "AA", "BB"),
    "bloomberg builder": (",AA,BB\n,Last Price,Last Price\nDates,PX_LAST,PX_LAST\n" + rows("%F,{p},{l}"), "AA", "BB"),
    "wide with a price word": ("Date,AAPL,SPOT\n" + rows("%F,{p},{l}"), "AAPL", "SPOT"),
    "wide under metadata": ("Name,Apple,Boeing\nCode,AA,BA\nCURRENCY,U$,U$\n" + rows("%F,{p},{l}"), "AA", "BA"),
    "wide with row numbers": (
        "No,Date,Gold Spot,Brent\n" + rows("%d,%F,{p},{l}").replace("\n15,", "\n13,").replace("\n16,", "\n14,"),
        "Gold Spot",
        "Brent",
    ),
    "spaced names": ("Date,AA Open,AA Close,BB Open,BB Close\n" + rows("%F,{o},{p},{o},{l}"), "AA", "BB"),
    "dates across": (
        "ticker,"
        + ",".join(PRICES)
        + "\nAA,"
        + ",".join(map(str, PRICES.values()))
        + "\nBB,"
        + ",".join(map(str, LOWER.values())),
        "AA",
        "BB",
    ),
}


@pytest.mark.parametrize("layout", TWO_TICKERS)
def test_two_tickers_in_one_file(tmp_path, layout):
    text, first, second = TWO_TICKERS[layout]
    assert contents(load(write_files(tmp_path, {"all.csv": text}))) == {first: PRICES, second: LOWER}


@pytest.mark.parametrize("has_date_column", [True, False])
def test_a_file_per_date(tmp_path, has_date_column):
    files = {}
    for date, price in PRICES.items():
        heading, cell = (",TIMESTAMP", f",{dt.date.fromisoformat(date):%d/%m/%Y}") if has_date_column else ("", "")
        files[f"eod_{date}.csv"] = (
            f"SYMBOL,SERIES,CLOSE,PREVCLOSE{heading}\nAA,EQ,{price},1{cell}\nAA,N1,99.5,1{cell}\n"
        )
    found = contents(load(write_files(tmp_path, files)))
    assert found == {"AA": PRICES, "AA N1": dict.fromkeys(PRICES, 99.5)}


def test_crsp_prefers_returns_and_knows_its_codes(tmp_path):
    text = "PERMNO,date,TICKER,PRC,RET\n10107,20240111,X,100,C\n10107,20240112,X,-110,0.1\n10107,20240115,Y,,B\n"
    write_files(tmp_path, {"crsp.csv": text + "10107,20240116,Y,27.5,-0.5\n"})
    (series,) = load(tmp_path).series
    assert (series.ticker, series.column) == ("10107", "RET")
    assert series.prices[1] / series.prices[0] == pytest.approx(0.5)
    assert load(tmp_path, price_column="PRC").series[0].prices.tolist() == [100, 110, 27.5]


def test_containers(tmp_path):
    frame = pd.DataFrame({"Close": PRICES}).rename(pd.Timestamp).rename_axis("Date")
    frame.tz_localize("Asia/Tokyo").to_parquet(tmp_path / "pq.parquet")
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        for sheet in ("S1", "S2"):
            frame.to_excel(book, sheet_name=sheet, startrow=2, startcol=1)
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for name in ("in/z1.txt", "__MACOSX/._z1.txt", "README.txt"):
            archive.writestr(name, PLAIN)
    write_files(tmp_path, {"deep/er/gz.csv.gz": gzip.compress(PLAIN.encode())})
    assert contents(load(tmp_path)) == dict.fromkeys(["PQ", "S1", "S2", "Z1", "GZ"], PRICES)


def test_intraday_rows_give_each_days_last_price(tmp_path):
    stamped = "time,close\n" + rows("%F 16:00,{p}\n%F 09:30,{o}")
    apart = "Date,Time,Close\n" + rows("%F,1:00 PM,{p}\n%F,11:00 AM,{o}")
    dataset = load(write_files(tmp_path, {"a.csv": stamped, "b.csv": apart}))
    assert contents(dataset) == {"A": PRICES, "B": PRICES}
    assert [note.ticker for note in notes_of(dataset, "intraday")] == ["A", "B"]


def test_the_vendors_own_files(formats_path):
    for case in csv.DictReader(io.StringIO((formats_path / "expected.tsv").read_text()), delimiter="\t"):
        dataset = load(formats_path / case["folder"] / case["file"])
        found = contents(dataset)[case["ticker"] or dataset.series[0].ticker]
        (first, first_price), *_, (last, last_price) = found.items()
        expected = int(case["prices"]), case["first_date"], float(case["first_price"]), case["last_date"]
        assert (len(found), first, first_price, last, last_price) == (*expected, float(case["last_price"])), case
    assert list(contents(load(formats_path / "nse-bhavcopy"))["20MICRONS"].values()) == [38.5, 37.65, 37.1, 36.7, 36.75]
    assert "--values percent-returns" in load(formats_path / "ken-french-daily").notes[0].message
    assert list(contents(load(formats_path / "ken-french-daily", values="percent-returns"))) == [
        "HML",
        "Mkt-RF",
        "RF",
        "SMB",
    ]
