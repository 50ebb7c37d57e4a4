"""Files whose plain reading would give a wrong figure. Each is read rightly, or refused with its cause."""

import os
from pathlib import Path

import pandas as pd
import pytest

from tests.support.cli import volcp
from tests.support.prices import prices_ending_at, write_files
from volcp_tui import InputError, Replay

pytestmark = pytest.mark.filterwarnings("ignore:.*(of the book|not counted)")

LAST = {"ALDR": 50, "BRCH": 20, "CEDR.T": 3000, "DOGW.L": 250, "ELMS.L": 80, "FIRS.DE": 40, "GORS.JO": 900, "AGG": 98}
TWICE = {"HAZL.L": 400, "HAZL.ST": 60, "IVY": 10, "IVY.L": 700, "CASH.TO": 50, "XS0000000025": 97, "ESZ5": 6000}
LABELS = "ticker,isin\nALDR,US0000000011\nBRCH,US0000000022\n"
TWO = "ALDR,100,50,5000\nBRCH,250,20,5000\n"
BOTH = {"ALDR": 5000, "BRCH": 5000}


@pytest.fixture(scope="module")
def replay(tmp_path_factory):
    labels = write_files(tmp_path_factory.mktemp("labels"), {"labels.csv": LABELS}) / "labels.csv"
    return Replay.from_prices(prices_ending_at(LAST | TWICE, days=60), labels=labels)


@pytest.fixture
def risk_of(replay, tmp_path):
    return lambda content: replay.risk(write_files(tmp_path, {"mine.csv": content}) / "mine.csv")


# Each has the file, the values of its tickers, its net value, and words that the user must be told.
READ = {
    "pence in a column": (
        "Ticker,Quantity,Price,Ccy\nDOGW.L,800,250,GBX\nELMS.L,100,80,GBP\n",
        {"DOGW.L": 2000, "ELMS.L": 8000},
        10000,
        "",
    ),
    "pence in cells": (
        "Ticker,Quantity,Price\nDOGW.L,800,250p\nELMS.L,100,£80\nCash,500,\n",
        {"DOGW.L": 2000, "ELMS.L": 8000},
        10500,
        "",
    ),
    "pence in a heading": ("Code,Units held,Price (pence)\nDOGW,800,250\n", {"DOGW.L": 2000}, 2000, "suffix: DOGW.L"),
    "pence by the suffix": ("ticker,quantity\nDOGW.L,800\nCash,100\n", {"DOGW.L": 2000}, 2100, "in pence"),
    "pounds beside prices in pence": ("ticker,quantity,price\nDOGW.L,800,2.5\n", {"DOGW.L": 2000}, 2000, ""),
    "values in pounds": (
        "Ticker,Quantity,Price,Currency,Value\nDOGW.L,800,250,GBX,2000\nELMS.L,100,80,GBP,8000\n",
        {"DOGW.L": 2000, "ELMS.L": 8000},
        10000,
        "",
    ),
    "values in pence": (
        "Ticker,Quantity,Price,Currency,Value\nDOGW.L,800,250,GBp,200000\nELMS.L,100,80,GBP,8000\n",
        {"DOGW.L": 2000, "ELMS.L": 8000},
        10000,
        "",
    ),
    "pence called pounds": (
        "Ticker,Quantity,Price,Currency,Value\nDOGW.L,800,250,GBP,2000\n",
        {"DOGW.L": 2000},
        2000,
        "",
    ),
    "a value beside a London suffix": (
        "Symbol,Qty,LTP,Cur. val\nELMS,100,80,8000\n",
        {"ELMS.L": 8000},
        8000,
        "whole pounds",
    ),
    "South African cents": (
        "Ticker,Quantity,Price,Currency\nGORS.JO,100,900,ZAc\nCash,50,,ZAR\n",
        {"GORS.JO": 900},
        950,
        "",
    ),
    "a hundred times the folder's price": (
        "ticker,quantity,price\nALDR,100,5000\nBRCH,250,20\n",
        BOTH,
        10000,
        "in pence",
    ),
    "values alone": (
        "ticker,value\nALDR,5000\nCEDR.T,2000\nDOGW.L,1000\n",
        {"ALDR": 5000, "CEDR.T": 2000, "DOGW.L": 1000},
        8000,
        "",
    ),
    "converted, by the file's prices": (
        "ticker,currency,quantity,price,value\nALDR,USD,100,50,4600\nFIRS.DE,EUR,100,40,4000\n",
        {"ALDR": 4600, "FIRS.DE": 4000},
        8600,
        "",
    ),
    "converted, by the folder's": (
        "ticker,currency,quantity,value\nALDR,USD,100,4600\nFIRS.DE,EUR,100,4000\n",
        {"ALDR": 4600, "FIRS.DE": 4000},
        8600,
        "taken to be in EUR",
    ),
    "converted some weeks ago": (
        "ticker,quantity,value\nALDR,100,4300\nFIRS.DE,100,4200\nCEDR.T,100,1900\n",
        {"ALDR": 4300, "FIRS.DE": 4200, "CEDR.T": 1900},
        10400,
        "",
    ),
    "Swedish, with only foreign shares": (
        "Kortnamn;Volym;Marknadsvärde;GAV (SEK);Valuta\nALDR;10;5000,00;400,00;USD\nFIRS;10;4400,00;390,00;EUR\n",
        {"ALDR": 5000, "FIRS.DE": 4400},
        9400,
        "",
    ),
    "German, with a currency after each amount": (
        "Depotübersicht vom 30.06.2025\n"
        "ISIN;Wertpapiername;Stück/Nominale;Einstandskurs;Währung;Bewertungskurs;Währung;Kurswert;Währung\n"
        "US0000000011;ALDER INC;100;45,00;USD;50,00;USD;4.600,00;EUR\n"
        "US0000000022;BIRCH;250;19,00;EUR;18,40;EUR;4.600,00;EUR\n"
        ";;;;;;Depot-Gesamtwert;9.200,00;EUR\n",
        {"ALDR": 4600, "BRCH": 4600},
        9200,
        "",
    ),
    "German, with grouped whole numbers": (
        "Symbol;Stück;Wert;Kaufkurs\nALDR;1.000;50.000;45,10\n",
        {"ALDR": 50000},
        50000,
        "",
    ),
    "in thousands by its heading": ("ticker,value (x$1000)\nALDR,5\nBRCH,5\n", BOTH, 10000, ""),
    "in thousands by its quantities": (
        "cusip,ticker,value,sshPrnamt\n1,ALDR,5,104\n2,BRCH,5,240\n",
        BOTH,
        10000,
        "in thousands",
    ),
    "a price that is the cost": (
        "Symbol,Quantity,Price,Value\nALDR,100,31,5000\nBRCH,250,20,5000\n",
        BOTH,
        10000,
        "not quantity times price: ALDR",
    ),
    "a price that is another security's": (
        "Symbol,Quantity,Price\nALDR,100,50\nBRCH,25,200\n",
        BOTH,
        10000,
        "far from this date's: BRCH",
    ),
    "a put at its notional value": (
        "ticker,value,shares,Put/Call\nALDR,9000,200,PUT\nALDR,5000,100,\nBRCH,5000,250,\n",
        BOTH,
        10000,
        "underlying and not of the contract: ALDR option",
    ),
    "an option by its class": (
        f"Symbol,Quantity,Price,Value,Type\n{TWO}ALDR,2,3,600,Option\n",
        BOTH,
        10600,
        "left out: ALDR option",
    ),
    "an option by its description": (
        "Symbol,Description,Quantity,Price\nALDR,Alder,100,50\nALDR,CALL ALDER $55 EXP 09/19/25,-1,3\n",
        {"ALDR": 5000},
        4700,
        "100 shares each",
    ),
    "an option by its strike": (
        "Symbol,Strike,Quantity,Price,Mult\nALDR,0,100,50,1\nALDR,55,2,3,10\n",
        {"ALDR": 5000},
        5060,
        "ALDR option",
    ),
    "an option by its value": (f"Symbol,Quantity,Price,Value\n{TWO}BRCH,2,1.5,300\n", BOTH, 10300, "BRCH option"),
    "an option's symbol": (
        "Symbol,Quantity,Price\nALDR,100,50\nALDR250919P00045000,1,2\n",
        {"ALDR": 5000},
        5200,
        "left out: ALDR250919P00045000",
    ),
    "a fund that sells calls": (
        "Symbol,Description,Value\nALDR,Alder 100 Covered Call Jan ETF,5000\nBRCH,Birch Call Centres,5000\n",
        BOTH,
        10000,
        "",
    ),
    "an option's lots": (
        "Symbol,Quantity,Value\nALDR,100,5000\nALDR Sep 19 '25 $55 Put,4,800\n01/06/2025,1,200\n02/06/2025,3,600\n",
        {"ALDR": 5000},
        5800,
        "",
    ),
    "a fund's lots": (
        "Symbol,Quantity,Value\nALDR,100,5000\nMy pension fund,4,800\n01/06/2025,4,800\n",
        {"ALDR": 5000},
        5800,
        "",
    ),
    "lots that repeat the name": (
        "Symbol,Quantity,Value\nALDR,100,5000\nALDR,40,2000\nALDR,60,3000\nBRCH,250,5000\nTotal,,10000\n",
        BOTH,
        10000,
        "",
    ),
    "a total of totals": (f"Symbol,Quantity,Price,Value\n{TWO}Total,,,10000\nTotal,350,70,20000\n", BOTH, 10000, ""),
    "a point after a symbol": ("ticker,value\nDOGW.,5\n", {"DOGW.L": 5}, 5, ""),
    "dollar signs on pence": (
        "ticker,quantity,price,ccy,value\nDOGW.L,800,$250,GBp,2000\n",
        {"DOGW.L": 2000},
        2000,
        "",
    ),
    "a bond by its amounts": (
        f"Symbol,Quantity,Price,Value\n{TWO}111111AA1,3000,98.5,2955\n",
        BOTH,
        12955,
        "left out: 1",
    ),
    "a fund named for bonds": ("Ticker,Name,Shares\nAGG,Total Treasury Bond,10\n", {"AGG": 980}, 980, ""),
    "words in notes": (
        "Account,Ticker,Value,Goal\nOptions,ALDR,5000,Our future\nIRA,BRCH,5000,Bonds\n",
        BOTH,
        10000,
        "",
    ),
    "a preferred share": (
        "Symbol,Name,Qty,Price\nALDR,Alder,100,50\nALDR-PL,Alder 7% Pfd 2030,10,25\n",
        {"ALDR": 5000},
        5250,
        "",
    ),
    "a put near the share's price": (
        "Symbol,Type,Qty,Price\nALDR,Stock,100,50\nBRCH,Put,1,20\n",
        {"ALDR": 5000},
        7000,
        "",
    ),
    "a put with a weight": (
        "Symbol,Type,Shares,Value,Weight\nALDR,SH,100,5000,10%\nZZZ,Put,900,45000,90%\n",
        {"ALDR": 5000},
        5000,
        "underlying",
    ),
    "a mortgage": ("ticker,value\nALDR,5000\nMortgage,-2000\nLoan to Tom,100\n", {"ALDR": 5000}, 3100, ""),
    "a summary below": (
        "ticker,value\nALDR,5000\nTotal,5000\nCost basis,4000\nCash,70\n",
        {"ALDR": 5000},
        5070,
        "summaries of other rows: Cost basis",
    ),
    "a side beside cash": (
        "Ticker,Side,Value\nALDR,Long,5000\nBRCH,Short,1000\nCash,Cash,9\n",
        {"ALDR": 5000, "BRCH": -1000},
        4009,
        "",
    ),
    "a broker's name": ("Brokerage,Ticker,Shares\nOak,ALDR,100\nElm,BRCH,250\n", BOTH, 10000, ""),
    "lots at their cost": (
        "Ticker,Date,Shares,Price,Current Value\nALDR,2023-01-05,60,30,3000\nALDR,2024-01-05,40,40,2000\n",
        {"ALDR": 5000},
        5000,
        "",
    ),
    "other exchanges' spellings": (
        "ticker,value\nLON:DOGW,5\nELMS LN Equity,4\nFIRS:xetr,1\n",
        {"DOGW.L": 5, "ELMS.L": 4, "FIRS.DE": 1},
        10,
        "suffix",
    ),
    "London in pounds by the file's word": (
        "ticker,quantity,currency\nELMS.L,100,GBP\n",
        {"ELMS.L": 8000},
        8000,
        "whole pounds",
    ),
    "a put in any column": (
        "Symbol,Value,Shares,\nALDR,9000,200,Put\nBRCH,5000,250,\n",
        {"BRCH": 5000},
        5000,
        "ALDR option",
    ),
    "a warrant under the shares' ticker": (
        f"Symbol,Quantity,Price,Value,Type\n{TWO}ALDR,100,2,200,Warrant\n",
        BOTH,
        10200,
        "ALDR warrant",
    ),
    "a bond named like a ticker": (
        "Symbol,Class,Qty,Price\nALDR,Stock,100,50\nREP30,Govt,3000,98.5\n",
        {"ALDR": 5000},
        7955,
        "per 100",
    ),
    "a total over several currencies": (
        "Symbol,Value,Currency\nALDR,5000,SEK\nBRCH,5000,USD\nTotal,10000,SEK\n",
        BOTH,
        10000,
        "to be in SEK",
    ),
    "the listing's currency": ("Symbol,Value,Listing Currency\nALDR,5000,SEK\nBRCH,5000,USD\n", BOTH, 10000, ""),
    "Norwegian": (
        "Ticker;Antall;Siste kurs;Valuta;Verdi NOK\nALDR;10;50;USD;5000\nBRCH;250;20;NOK;5000\n",
        BOTH,
        10000,
        "",
    ),
    "strategies beside dates": (
        "Ticker,Type,Value,Day\nALDR,Buy and hold,5000,2025-01-01\nBRCH,Dividend,5000,2025-06-15\n",
        BOTH,
        10000,
        "",
    ),
    "an option's numbered lots": (
        "Symbol,Qty,Price,Value\nALDR,100,50,5000\nALDR 9/19 $55 Put,4,2,800\nLot 1,4,2,800\n",
        {"ALDR": 5000},
        5800,
        "",
    ),
    "mostly shorts": (
        "Ticker,Side,Value\nALDR,Buy,50\nBRCH,Sell,-20\nAGG,Sell,-10\n",
        {"ALDR": 50, "BRCH": -20, "AGG": -10},
        20,
        "",
    ),
    "one holding, converted": (
        "Ticker,Currency,Qty,Price,Value\nALDR,USD,10,50,5000\n",
        {"ALDR": 5000},
        5000,
        "one currency already",
    ),
    "equal lots": (
        "Symbol,Quantity,Value\nALDR,50,2500\nALDR,50,2500\nBRCH,250,5000\nTotal,,10000\nTotal gain,,77\n",
        BOTH,
        10000,
        "",
    ),
    "a future at its notional value": (
        "Symbol,Asset Class,Quantity,Price,Value\nESZ5,Futures,1,6000,300000\n",
        {"ESZ5": 300000},
        300000,
        "",
    ),
    "a future at its gain": (
        "Symbol,Asset Class,Quantity,Price,Value\nALDR,Stock,100,50,5000\nESZ5,Futures,1,6000,120\n",
        {"ALDR": 5000},
        5120,
        "ESZ5 future",
    ),
    "a bond by its coupon": (
        "Symbol,Description,Quantity,Price\nALDR,Alder,100,50\n111111AA1,ALDER 4.25% 03/15/2031,3000,98.5\n",
        {"ALDR": 5000},
        7955,
        "",
    ),
    "a bond priced in per cent": (
        "ISIN;Nominale;Kurs\nUS0000000011;100;50,00\nDE0000000019;3000;98,50 %\n",
        {"ALDR": 5000},
        7955,
        "",
    ),
    "a bond under its issuer's ticker": (
        "Ticker,Name,Asset Class,Value\nALDR,Alder,Equity,5000\nBRCH,BIRCH 3.5% 2030,Fixed Income,900\n",
        {"ALDR": 5000},
        5900,
        "BRCH bond",
    ),
    "a bond with prices": ("Symbol,Type,Quantity\nXS0000000025,Bond,3000\n", {"XS0000000025": 2910}, 2910, ""),
    "funds of bonds": (
        "Symbol,Asset Class,Quantity,Price\nAGG,Fixed Income,10,98\nBND,Fixed Income,10,72\n",
        {"AGG": 980},
        1700,
        "",
    ),
    "a loan written as positive": (
        "ticker,value\nALDR,5000\nMargin loan,2000\n",
        {"ALDR": 5000},
        3000,
        "loans: Margin loan",
    ),
    "a loan in other words": (
        "Symbol,Description,Value\nALDR,Alder,5000\n,Due to broker,-2000\n",
        {"ALDR": 5000},
        3000,
        "loans: Due to broker",
    ),
    "a currency chooses the exchange": (
        "ticker,currency,value in GBP\nHAZL,SEK,100\nIVY,GBX,200\nALDR,USD,300\n",
        {"HAZL.ST": 100, "IVY.L": 200, "ALDR": 300},
        600,
        "suffix: HAZL.ST, IVY.L",
    ),
    "another company's symbol": (
        "ticker,currency,value\nALDR,USD,300\nDOGW,USD,100\n",
        {"ALDR": 300},
        400,
        "other price: DOGW",
    ),
    "a symbol on two exchanges": (
        "ticker,value\nALDR,300\nHAZL,100\nCASH,50\n",
        {"ALDR": 300},
        450,
        "any of HAZL.L, HAZL.ST",
    ),
    "lots with their dates": (
        "Ticker,Date acquired,Shares,Price,Value\nALDR,2023-01-05,100,50,5000\nBRCH,2024-03-05,250,20,5000\n",
        BOTH,
        10000,
        "",
    ),
    "an analyst's ratings": (
        "Ticker,Date,Rating,Value\nALDR,2025-01-05,Buy,5000\nBRCH,2025-03-05,Sell,5000\n",
        BOTH,
        10000,
        "",
    ),
}


@pytest.mark.parametrize("name", READ)
@pytest.mark.many_cases
def test_a_mismatch_chooses_the_reading(risk_of, name):
    content, values, net, words = READ[name]
    risk = risk_of(content)
    assert risk.holdings.value.to_dict() == pytest.approx(values)
    assert risk.book["net_value"] == pytest.approx(net)
    assert words in str(risk)


SEVERAL = "several currencies .* --currency"
TRADES = "it lists trades"
REFUSED = {
    "signs": ("Symbol,Value\nALDR,$5000\nBRCH,€5000\n", SEVERAL),
    "codes in cells": ("Symbol,Value\nALDR,USD 5000\nBRCH,5000 CHF\n", SEVERAL),
    "signs on prices": ("Symbol,Quantity,Price,Value\nALDR,100,$50,5000\nBRCH,250,€20,5000\n", SEVERAL),
    "a column without a heading": ("Symbol,,Value\nALDR,USD,5000\nBRCH,JPY,5000\n", SEVERAL),
    "a column for the value": ("Symbol,Market Value,Market Value Currency\nALDR,5000,USD\nBRCH,5000,CAD\n", SEVERAL),
    "a rare currency": ("Symbol,Currency,Value\nALDR,USD,5000\nBRCH,LKR,5000\n", SEVERAL),
    "suffixes and quantities": ("ticker,quantity\nALDR,100\nFIRS.DE,100\n", SEVERAL),
    "suffixes and prices": ("ticker,quantity,price,value\nALDR,100,48,4800\nFIRS.DE,100,43,4300\n", SEVERAL),
    "yen some weeks ago": ("ticker,quantity,value\nALDR,100,4700\nCEDR.T,100,330000\n", SEVERAL),
    "cash": ("ticker,quantity\nALDR,100\nUSD,500\nEUR,500\n", SEVERAL),
    "beside an option": (
        "Symbol,Currency,Quantity,Price,Value\nALDR,USD,100,50,5000\nALDR,USD,1,3,300\nBRCH,JPY,250,20,5000\n",
        SEVERAL,
    ),
    "euros some days ago": ("ticker,quantity,value,currency\nALDR,100,5000,USD\nFIRS.DE,100,3720,EUR\n", SEVERAL),
    "the account's currency": ("ticker,quantity,currency\nCEDR.T,100,EUR\nFIRS.DE,100,EUR\n", SEVERAL),
    "numbers of positions": ("Position,Symbol,Size\n123456789,ALDR,5\n123456790,BRCH,5\n", "no numbers"),
    "closed positions": ("Symbol,Shares,Close Date,Close Price\nALDR,5,2025-01-02,50\n", TRADES),
    "dividends": ("Day,Symbol,Type,Amount\n2025-01-02,ALDR,Dividend,5\n2025-02-02,BRCH,Dividend,5\n", TRADES),
    "trades without dates": ("Symbol,Type,Quantity\nALDR,Bought,5\nALDR,Sold,5\n", TRADES),
    "totals of each currency": ("Symbol,Value\nALDR,50\nTotal USD,50\nBRCH,60\nTotal EUR,60\n", SEVERAL),
    "currencies in words": ("Symbol,Value,Currency\nALDR,50,Dollar\nBRCH,60,Krona\n", SEVERAL),
    "purchases that cost cash": ("Type,Symbol,Amount\nBuy,ALDR,-3000\nBuy,BRCH,-2000\n", TRADES),
    "one wrong value": (
        f"Symbol,Quantity,Price,Value\n{TWO}AGG,10,98,9800\n",
        "AGG has a value of 9,800.00, but 10 at 98 make 980.00",
    ),
    "one wrong value in dollars": (
        "Symbol,Quantity,Price,Value\nALDR,100,$50,$5000\nAGG,10,$98,$98\n",
        "AGG has a value of 98.00",
    ),
    "a row is missing": (
        f"Symbol,Quantity,Price,Value\n{TWO}Total,,,14000\n",
        "add up to 10,000.00, but its row 'Total' says 14,000.00",
    ),
    "a row is there twice": (
        f"Symbol,Quantity,Price,Value\n{TWO}ALDR,100,50,5000\nTotal,,,10000\n",
        "add up to 15,000.00",
    ),
    "only options": ("Symbol,Type,Value\nALDR,Put,5000\n", "only options or bonds"),
    "purchases in Swedish": (
        "Datum;Typ;Kortnamn;Antal;Marknadsvärde\n2025-01-02;Köp;ALDR;5;250,0\n2025-01-02;Sälj;BRCH;5;100,0\n",
        TRADES,
    ),
    "purchases in a comment": (
        "When,Symbol,Note,Quantity\n2025-01-02,ALDR,YOU BOUGHT ALDER,5\n2025-02-02,BRCH,YOU BOUGHT BIRCH,5\n",
        TRADES,
    ),
    "letters for sides": ("Day,Ticker,B/S,Qty\n2025-01-02,ALDR,B,5\n2025-02-02,ALDR,S,2\n", TRADES),
    "cash paid": (
        "Booked,Symbol,Kind,Amount\n2025-01-02,ALDR,x1,-250\n2025-02-02,BRCH,x1,-100\n",
        "amounts that were paid",
    ),
    "a running balance": (
        "Booked,Symbol,Out,Balance\n2025-01-02,ALDR,250,750\n2025-02-02,BRCH,100,650\n2025-03-02,AGG,98,552\n",
        "'Balance' is a running balance",
    ),
    "several prices": (
        "Booked,Symbol,Qty,Price\n2025-01-02,ALDR,5,44\n2025-02-02,ALDR,-2,47\n",
        "'ALDR' has several prices",
    ),
    "prices paid": ("Date,Symbol,Qty,Price\n2025-01-02,ALDR,5,44\n2025-02-02,BRCH,2,17\n", "prices of different dates"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_what_no_reading_fits_is_refused(risk_of, name):
    content, cause = REFUSED[name]
    with pytest.raises(InputError, match=f"mine.csv: .*{cause}"):
        risk_of(content)


@pytest.mark.parametrize(
    "row",
    [
        "900000AA1,US TREASURY BILL DUE 09/25,Fixed Income,90000",
        ",UK T-Bill 0% 15/09/2025,,90000",
        "111111AA1,ALDER 4.25% 03/15/2031,,90000",
        "ALDR,Alder,Put,900",
        ",Margin Balance,,-3000",
        "MRGN,Margin loan,,-3000",
        "Lombardkredit,,,-3000",
    ],
)
def test_debt_and_options_take_on_no_risk_of_the_shares_beside_them(risk_of, row):
    shares = "Symbol,Description,Type,Value\nALDR,Alder,Stock,5000\n"
    assert risk_of(f"{shares}{row}\n").book["var_99_value"] == pytest.approx(risk_of(shares).book["var_99_value"])


def test_check_shows_the_work_even_when_it_refuses(tmp_path):
    prices_ending_at(LAST).to_csv(tmp_path / "closes.csv", index_label="Date")
    rows = "Code,Qty,Last,Ccy,Cost\nDOGW,800,250,GBp,1\nDOGW.L,5,250,GBp,1\n[b]x[/b],3,2,GBP,1\nCash,70,,GBP,\n"
    command = ("check", tmp_path, "--holdings", write_files(tmp_path, {"mine.txt": rows}) / "mine.txt")
    found = volcp(*command, "--format", "json").json["holdings"]
    assert found["columns"] == {"ticker": "Code", "quantity": "Qty", "price": "Last", "currency": "Ccy"}
    taken = [(row["ticker"], row["kind"], row["value"], row["currency"], row["quoted_in"]) for row in found["rows"]]
    assert taken == [
        ("DOGW.L", "security", 2000, "GBP", "GBp"),
        ("DOGW.L", "security", 12.5, "GBP", "GBp"),
        (None, "security", 6, "GBP", "GBP"),
        (None, "cash", 70, "GBP", "GBP"),
    ]
    write_files(tmp_path, {"mine.txt": rows + "ALDR,1,50,USD,1\n"})
    result = volcp(*command)
    assert result.code == 2
    assert "several currencies" in result.err
    for words in ("price from 'Last'", "adding the exchange's suffix", "from pence", "[b]x[/b]", "no ticker matches"):
        assert words in result.out


@pytest.mark.skipif(not os.environ.get("VOLCP_RISK_CASES"), reason="VOLCP_RISK_CASES does not name the cases")
@pytest.mark.slow
def test_the_risk_cases():
    folder = Path(os.environ["VOLCP_RISK_CASES"])
    for path, rule, what, _ in pd.read_csv(folder / "expected.tsv", sep="\t").itertuples(index=False):
        case = folder / path
        replay = Replay.from_path(case / "prices", labels=next(case.glob("labels.csv"), None))
        if "refused" in rule:
            with pytest.raises(InputError, match=f"{SEVERAL}|{TRADES}"):
                replay.risk(case / "holdings.csv")
            continue
        risk = replay.risk(case / "holdings.csv")
        if rule == "worth":
            assert risk.book["value"] == pytest.approx(float(what))
        elif rule == "named":
            assert what in risk.gaps.index
        else:
            right = replay.risk(case / "right.csv")
            assert risk.holdings.value.to_dict() == pytest.approx(right.holdings.value.to_dict()), path
            key = "var_99_value" if rule == "same loss" else "value"
            assert risk.book[key] == pytest.approx(right.book[key]), path
