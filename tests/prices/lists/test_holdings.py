"""Look-alikes of brokers' and funds' exports. Each is of a book of 50% ALDR, 30% BRCH-B, 15% CEDR and 5% cash."""

import gzip
import io
import math
import os
from pathlib import Path

import pandas as pd
import pytest

from tests.support.prices import steady_prices, write_files
from volcp_tui import InputError, Replay

WEIGHTS = {"ALDR": 0.5, "BRCH-B": 0.3, "CEDR": 0.15}
ISINS = "ticker,isin\nALDR,US0000000011\nBRCH-B,US0000000022\nCEDR,US0000000033\nA,US0000000044\nXMPL,US0000000044\n"
PLAIN = "ticker,value\nALDR,500\nBRCH.B,300\nCEDR,150\nCash,50\n"
STATEMENT = """Statement,Header,Field Name,Field Value
Statement,Data,Base Currency,USD
Net Asset Value,Header,Asset Class,Prior Total,Current Long,Current Total
Net Asset Value,Data,Cash ,20,50,50
Net Asset Value,Data,Total,900,1000,1000
Performance,Header,Asset Category,Symbol,Prior Quantity,Current Quantity
Performance,Data,Stocks,A,5,0
Performance,Data,Stocks,ALDR,5,5
Open Positions,Header,DataDiscriminator,Currency,Symbol,Quantity,Close Price,Value
Open Positions,Data,Summary,EUR,ALDR,5,80,400
Open Positions,Data,Lot,EUR,ALDR,5,80,400
Open Positions,Total,,EUR,,,,400
Open Positions,Total,,USD,,,,500
Open Positions,Data,Summary,USD,BRCH B,3,100,300
Open Positions,Data,Summary,USD,CEDR,3,50,150
Open Positions,Total,,USD,,,,450
Codes,Header,Code,Meaning
Codes,Data,A,Assignment
Trades,Header,DataDiscriminator,Currency,Symbol,Date/Time,Quantity,Proceeds
Trades,Data,Order,USD,A,"2024-03-12, 10:00:00",-5,250
"""
WITH_VALUES = {
    "plain": PLAIN,
    "utf-16 with tabs": PLAIN.replace(",", "\t").encode("utf-16"),
    "gzip": gzip.compress(PLAIN.encode()),
    "comments": "# mine\n#A,100\n" + PLAIN.replace("500", "500 # the largest"),
    "statement": STATEMENT,
    "a total of every column": "Symbol,Quantity,Price,Value\nALDR,5,100,500\nBRCH.B,3,100,300\nCEDR,3,50,150\n"
    "Cash,,,50\nTotal,11,250,1000\n",
    "fund": 'Example Fund\nTicker Symbol:,XMPL\nCash,"-"\n\xa0\nTicker,Name,Asset Class,Market Value,Weight (%)\n'
    'ALDR,ALDER CLASS A,Equity,"500.00",50\nBRCHB,BIRCH,Equity,300,30\nCEDR US,CEDAR,Equity,150,15\n'
    'USD,USD CASH,Cash,50,5\n"A notice,\nof two lines."\n',
    "fund without its cash": "Fund Ticker,Holding Ticker,MarketValue,Weight\nXMPL,ALDR ,500,50\nXMPL,BRCH/B,300,30\n"
    "XMPL,CEDR,150,15\n",
    "accounts in one table": "Account,Symbol,Description,Last Price,Current Value,Percent Of Account,Type\n"
    "1,ALDR,Alder,$5,$200.00,40%,Cash\n1,BRCHB,Birch,$5,$300.00,60%,Cash\n2,ALDR,Alder,$5,$300.00,60%,Cash\n"
    "2,CEDR,Cedar,$5,$150.00,30%,Cash\n2,GOVXX,Government Fund,$1.00,$30.00,6%,Cash\n2,Pending Activity,,,$20.00,,\n",
    "a table for each account, and trades": "Account 1\nSymbol,Qty (Quantity),Mkt Val (Market Value)\nALDR,1,$500\n"
    "Account Total,--,$500\n\nAccount 2\nSymbol,Qty (Quantity),Mkt Val (Market Value)\nBRCH/B,1,$300\nCEDR,1,$150\n"
    "Cash & Cash Investments,--,$50\nAccount Total,--,$500\n\nTrade Date,Symbol,Quantity,Value\n2024-01-02,A,1,70\n",
    "isins": 'Product,Symbool/ISIN,Aantal,Lokale waarde,,Waarde in EUR\nCASH FUND (EUR),,,EUR,"50,00","50,00"\n'
    'ALDER,US0000000011,5,USD,"550,00","500,00"\nBIRCH,US0000000022,3,USD,"330,00","300,00"\n'
    'CEDAR,US0000000033,3,USD,"165,00","150,00"\n',
    "german": "Bezeichnung;Kürzel;Wert;Wert in EUR\nAlder;ALDR;1.100,00;500,00 €\nBirch;BRCH.B;1,00;300,00 €\n"
    "Cedar;CEDR;1,00;150,00 €\nGuthaben;;;50,00 €\nSumme;;;1.000,00 €\nKundennummer;123\n".encode("cp1252"),
    "group rows": "Name,Symbol,Quantity,Value\nMy book,,,1000\nMills,,,500\nAlder,ALDR,1,500\nOthers,,,450\n"
    "Birch,BRCH-B,1,300\nCedar,CEDR,1,150\nUS Dollar,,50,50\n,,,1000\n",
    "lots": "Symbol,Quantity,Value $\nALDR,5,500\n 01/05/2023,2,200\n 02/05/2023,3,300\nBRCH.B,3,300\nBIRCH INC,3,300\n"
    "CEDR,3,150\nCASH,,50\nTOTAL,,1000\n",
    "quantities and sales": "Symbol,Current Price,Trade Date,Quantity,Type\nALDR,100,20230105,7,BUY\n"
    "ALDR,100,20230205,2,SELL\nBRCH-B,100,20230105,3,BUY\nCEDR,50,20230105,3,BUY\nUSD CASH,,20230105,50,DEPOSIT\n",
    "rates in a column": "Symbol,CurrencyPrimary,FXRateToBase,PositionValue\nALDR,JPY,0.01,50000\nBRCH B,USD,1,300\n"
    "CEDR,USD,1,150\nCash,USD,1,50\n",
    "unknown headings": "Arvopaperi,Kpl,Hinta,Arvo\nALDR,5,100,500\nBRCH-B,3,100,300\nCEDR,3,50,150\nCash,,,50\n",
}
WITH_WEIGHTS = {
    "fractions": "aldr,0.5\nbrch.b,0.3\ncedr,0.15\ncash,0.05\n",
    "spaces": "ALDR: 50,0%\nBRCH.B: 30,0%\nCEDR: 15,0%\n",
    "beside shares": "Name,Ticker,Weight,Shares Held\nAl,ALDR,50,1\nBi,BRCH.B,30,1\nCe,CEDR,15,1\nEURO,-,5,9\n",
    "beside an index": "Ticker,Index Weight,Portfolio Weight\nALDR,5,50\nBRCH-B,5,30\nCEDR,5,15\n",
    "beside local values": "Ticker,Currency,Value,Weight\nALDR,JPY,50000,50\nBRCH-B,USD,300,30\nCEDR,USD,150,15\n",
}


@pytest.fixture(scope="module")
def replay(tmp_path_factory):
    labels = write_files(tmp_path_factory.mktemp("labels"), {"isins.csv": ISINS}) / "isins.csv"
    return Replay.from_prices(steady_prices(tickers=[*WEIGHTS, "A", "XMPL", "USD", "D.A", "D-A"]), labels=labels)


@pytest.fixture
def risk_of(replay, tmp_path):
    return lambda content: replay.risk(write_files(tmp_path, {"mine.csv": content}) / "mine.csv")


@pytest.mark.parametrize("name", WITH_VALUES | WITH_WEIGHTS)
@pytest.mark.many_cases
def test_each_layout_gives_the_same_book(risk_of, name):
    risk = risk_of((WITH_VALUES | WITH_WEIGHTS)[name])
    assert risk.holdings.weight.to_dict() == pytest.approx(WEIGHTS)
    assert risk.gaps.empty
    assert risk.book["cash_weight"] == pytest.approx(0.05)
    assert risk.book["value"] == pytest.approx(1000 if name in WITH_VALUES else math.nan, nan_ok=True)


def test_a_workbooks_accounts_are_added_up_but_not_an_extract(risk_of):
    book = pd.read_csv(io.StringIO(PLAIN))
    data = io.BytesIO()
    with pd.ExcelWriter(data, engine="openpyxl") as writer:
        for title, rows in {"First": book[:2], "Largest": book[:1], "Second": book[2:]}.items():
            rows.to_excel(writer, sheet_name=title, startrow=2, index=False)
    risk = risk_of(data.getvalue())
    assert risk.holdings.weight.to_dict() == pytest.approx(WEIGHTS)
    assert "several sheets" in str(risk)


@pytest.mark.parametrize(
    ("content", "weights"),
    [
        ("ticker,value\nALDR,130\nCEDR,(30)\n", [1.3, -0.3]),
        ("ticker,quantity,value\nALDR,1,130\nCEDR,-1,30\n", [1.3, -0.3]),
        ("ticker,type,value\nALDR,Long,130\nCEDR,Short,30\n", [1.3, -0.3]),
        ("ticker,weight\nALDR,0.5\nCEDR,-0.5\n", [0.5, -0.5]),
        ("ticker,weight\nALDR,3\nCEDR,1\n", [0.75, 0.25]),
        ("ticker,weight (%)\nALDR,3\nCEDR,1\n", [0.03, 0.01]),
        ('ticker,value\nALDR,"1,998"\nCEDR,2\n', [0.999, 0.001]),
    ],
)
@pytest.mark.filterwarnings("ignore:.*scaled down")
def test_shorts_and_scales(risk_of, content, weights):
    assert risk_of(content).holdings.weight[["ALDR", "CEDR"]].tolist() == pytest.approx(weights)


@pytest.mark.parametrize(
    ("rows", "name", "remark"),
    [
        ("NOK,Nokia,USD,100", "NOK", ""),
        ("COWZ,Cash Cows ETF,USD,100", "COWZ", ""),
        (",Total Stock Market Index Trust,USD,100", "Total Stock Market Index Trust", ""),
        ("D/A,Dogwood,USD,100", "D/A", "'D/A' could be any of D-A, D.A"),
        ("US0000000044,Twice,USD,100", "US0000000044", "could be any of A, XMPL"),
        ("A,Agate,USD,60\nA,Another,EUR,40", "A", "A stands for two companies"),
    ],
)
def test_what_is_not_surely_a_ticker_or_cash_is_a_gap(risk_of, rows, name, remark):
    with pytest.warns(UserWarning, match="25% of the book has no prices"):
        risk = risk_of(f"ticker,name,currency,value in USD\nALDR,Alder,USD,200\nD.A,Dogwood,USD,100\n{rows}\n")
    assert risk.gaps.weight.to_dict() == {name: 0.25}
    assert remark in str(risk)


@pytest.mark.parametrize("row", ["weight\nMy flat", "value\nnosuch", "value\nNOT_AMONG_THE_PRICES"])
def test_a_holding_that_happens_to_equal_the_others_is_no_total(risk_of, row):
    with pytest.warns(UserWarning, match="50% of the book has no prices"):
        risk_of(f"ticker,{row},50\nALDR,25\nCEDR,25\n")


def test_a_blank_amount_is_a_gap(risk_of):
    with pytest.warns(UserWarning, match=r"an unknown share of the book has no amount \(CEDR\)"):
        assert risk_of("ticker,value\nALDR,5\nCEDR,n/a\n").holdings.weight["ALDR"] == 1


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "it names no ticker"),
        ("ALDR\nCEDR\n", "it does not say how much is held"),
        ("ALDR,10\nCEDR,20\n", "it does not say how much is held"),
        ("ticker,price\nALDR,60\nCEDR,40\n", "it does not say how much is held"),
        ("ticker,value\nALDR,lots\n", "its column 'value' has no numbers"),
        ("ticker,value\nALDR,5\nCEDR,1.2M\n", "CEDR has '1.2M', which is not a usable number"),
        ("ticker,value\nALDR,0\n", "no ticker in it has an amount"),
        ("ticker,value\nALDR,1,000\n", "ALDR has more cells than the header"),
        ("ticker;value\nALDR;1.000\n", "'1.000' could be a decimal or thousands"),
        ("ticker,weight\nALDR,50%\nCEDR,0.5\n", "some of its weights have a %"),
        ('ticker,value\nALDR,"5\nCEDR,6\n', "a quotation mark is never closed"),
        ("ticker,currency,value\nALDR,JPY,5\nCEDR,USD,5\n", r"its holdings are in several currencies \(JPY, USD\)"),
        ("date,ticker,type,quantity\n2024-01-02,ALDR,buy,9\n2024-01-03,ALDR,sell,9\n", "it lists trades"),
        ("isin,value\nUS0000000099,5\n", "it has ISINs or CUSIPs in place of tickers"),
        ("<html><table>", "it holds a web page"),
    ],
)
def test_a_file_that_cannot_be_read_without_a_guess_is_refused(risk_of, content, cause):
    with pytest.raises(InputError, match=f"mine.csv: {cause}"):
        risk_of(content)


@pytest.mark.skipif(not os.environ.get("VOLCP_HOLDINGS"), reason="VOLCP_HOLDINGS does not name the ten layouts")
@pytest.mark.filterwarnings("ignore:not counted")
def test_the_ten_layouts():
    folder = Path(os.environ["VOLCP_HOLDINGS"])
    replay = Replay.from_path(folder / "prices", labels=folder / "isin-labels.csv")
    for name, expected in pd.read_csv(folder / "expected.tsv", sep="\t", index_col="ticker").groupby("path"):
        assert replay.risk(folder / name).holdings.weight.to_dict() == pytest.approx(expected.weight.to_dict()), name
