"""A portfolio in several currencies, against the same one with its prices converted in pandas."""

import numpy as np
import pandas as pd
import pytest

from tests.support.cli import volcp
from tests.support.prices import prices_ending_at, write_files
from volcp_tui import InputError, Replay

pytestmark = pytest.mark.filterwarnings("ignore:.*of the book")

ALL = prices_ending_at({"ALDR": 50, "DOGW": 250, "CEDR": 3000, "FIRS": 40, "EURUSD": 1.2, "GBPUSD": 1.5, "USDJPY": 150})
SHARES = ALL[["ALDR", "DOGW", "CEDR", "FIRS"]]
IN_EUROS = pd.DataFrame(
    {
        "ALDR": ALL.ALDR / ALL.EURUSD,
        "DOGW": ALL.DOGW / 100 * ALL.GBPUSD / ALL.EURUSD,
        "CEDR": ALL.CEDR / ALL.USDJPY / ALL.EURUSD,
        "FIRS": ALL.FIRS,
        "BUCK": 1 / ALL.EURUSD,
    }
)
QUANTITIES = {"ALDR": 100, "DOGW": 800, "CEDR": -100, "FIRS": 50}
LABELS = "ticker,currency\nALDR,USD\nDOGW,GBp\nCEDR,JPY\nFIRS,EUR\n"
FIGURES = ["value", "outlook", "var_99_value", "es_99_value", "vol", "p_recent"]


def as_text(quantities):
    return "ticker,quantity\n" + "".join(f"{name},{count}\n" for name, count in quantities.items())


@pytest.fixture
def risk_of(tmp_path):
    def risk(content, prices=ALL, labels=LABELS, date=None, currency="EUR"):
        folder = write_files(tmp_path, {"mine.csv": content, "labels.csv": labels or ""})
        replay = Replay.from_prices(prices, labels=labels and folder / "labels.csv", currency=currency)
        return replay.risk(folder / "mine.csv", date)

    return risk


def assert_as_in_euros(risk, quantities, date=None):
    table = pd.DataFrame({"quantity": quantities})
    expected = Replay.from_prices(IN_EUROS).risk(table, date)
    assert [risk.book[name] for name in FIGURES] == pytest.approx([expected.book[name] for name in FIGURES], rel=1e-4)
    found = risk.holdings.rename({"USD cash": "BUCK"})
    pd.testing.assert_frame_equal(found[["value", "risk_share"]], expected.holdings[["value", "risk_share"]], rtol=1e-4)


@pytest.mark.parametrize(
    "rates",
    [
        {"EURUSD": ALL.EURUSD, "GBPUSD": ALL.GBPUSD, "USDJPY": ALL.USDJPY},
        {"EUR=X": 1 / ALL.EURUSD, "USDGBP=X": 1 / ALL.GBPUSD, "JPY=X": ALL.USDJPY},
        {"USD/EUR": 1 / ALL.EURUSD, "GBPEUR=X": ALL.GBPUSD / ALL.EURUSD, "GBPJPY": ALL.GBPUSD * ALL.USDJPY},
    ],
    ids=["through the dollar", "the other way up", "direct, and through the pound"],
)
@pytest.mark.parametrize("date", [None, "2025-01-15"])
@pytest.mark.many_cases
def test_values_and_returns_are_converted(risk_of, rates, date):
    risk = risk_of(as_text(QUANTITIES | {"USD": 3000}), SHARES.assign(**rates), date=date)
    assert_as_in_euros(risk, QUANTITIES | {"BUCK": 3000}, date)
    assert risk.book["currency"] == "EUR"
    assert risk.remarks == ["Today's weights are applied to every date, and each series is converted to EUR."]


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        ("ticker,quantity,currency\nALDR,100,USD\nDOGW,800,GBX\nCEDR,-100,JPY\nFIRS,50,EUR\n", None),
        ("ticker,value,currency\nALDR,5000,USD\nDOGW,2000,GBP\nCEDR,-300000,JPY\nFIRS,2000,EUR\n", None),
        ("ticker,value\nALDR,$5000\nDOGW,£2000\nCEDR,-¥300000\nFIRS,€2000\n", None),
        ("ticker,value in USD\nALDR,5000\nDOGW,3000\nCEDR,-2000\nFIRS,2400\n", LABELS),
        ("ticker,quantity,value\nALDR,100,5000\nDOGW,800,3000\nCEDR,-100,-2000\nFIRS,50,2400\n", LABELS),
        ("ticker,quantity,value\nALDR,100,5000\nDOGW,800,200000\nCEDR,-100,-300000\nFIRS,50,2000\n", LABELS),
        ("ticker,quantity,price\nALDR,100,50\nDOGW,800,2.5\nCEDR,-100,3000\nFIRS,50,40\n", LABELS),
        (
            "ticker,quantity,price,currency\nALDR,100,50,USD\nDOGW,800,250,GBP\nCEDR,-100,3000,JPY\nFIRS,50,40,EUR\n",
            LABELS,
        ),
        ("ticker,value\nALDR,4166.667\nDOGW,2500\nCEDR,-1666.667\nFIRS,2000\n", LABELS),
    ],
)
@pytest.mark.many_cases
def test_the_same_portfolio_however_the_file_gives_it(risk_of, content, labels):
    assert_as_in_euros(risk_of(content, labels=labels), QUANTITIES)


@pytest.mark.parametrize(
    ("content", "wanted", "value"),
    [
        ("ticker,quantity,value,currency\nALDR,100,760000,USD\n", "JPY", 760000),
        ("ticker,quantity,price,value\nALDR,100,$47,$4700\n", "EUR", 4700 / 1.2),
        ("ticker,quantity,value\nALDR,100,4100\n", "EUR", 4100),
        ("ticker,quantity,value\nALDR,100,3250\nDOGW,800,1940\n", "EUR", 5190 * 1.5 / 1.2),
        ("ticker,quantity,value,currency\nALDR,100,750000,USD\n", "EUR", 750000 / 180),
        ("ticker,quantity\nALDR,100\nCash,1000\n", "EUR", 6000 / 1.2),
    ],
    ids=["in yen", "in dollars", "in euros", "in pounds", "in a third currency", "cash beside dollars"],
)
def test_the_prices_tell_which_currency_an_older_files_values_are_in(risk_of, content, wanted, value):
    assert risk_of(content, currency=wanted).book["value"] == pytest.approx(value)


def test_a_suffix_gives_the_currency_with_a_remark(risk_of):
    suffixed = {"DOGW": "DOGW.L", "CEDR": "CEDR.T", "FIRS": "FIRS.DE"}
    risk = risk_of(as_text(QUANTITIES), ALL.rename(columns=suffixed), labels=None)
    assert risk.book["value"] == pytest.approx(7000)
    assert "from the ticker's suffix" in str(risk)
    assert "to be in the portfolio's currency" in str(risk_of("ticker,value\nALDR,5\n", labels=None))


def test_values_in_a_currency_that_nothing_names_are_refused(risk_of):
    with pytest.raises(InputError, match="another currency than its prices"):
        risk_of("ticker,quantity,price,value\nALDR,100,50,50000\nFIRS,50,40,24000\n")


def test_weights_get_the_risk_of_their_currencies(risk_of):
    expected = Replay.from_prices(IN_EUROS).risk({"ALDR": 0.5, "BUCK": 0.3})
    risk = risk_of("ticker,weight\nALDR,0.5\nUSD,0.3\n")
    assert risk.book["var_99"] == pytest.approx(expected.book["var_99"], rel=1e-4)
    assert risk.book["cash_weight"] == pytest.approx(0.5)


def test_foreign_cash_alone_carries_risk_and_a_foreign_loan_hedges(risk_of):
    assert_as_in_euros(risk_of("ticker,quantity\nUSD,3000\n"), {"BUCK": 3000})
    hedged = risk_of("ticker,quantity\nALDR,100\nUSD,-5000\nEUR,9000\n")
    assert_as_in_euros(hedged, {"ALDR": 100, "BUCK": -5000, "Cash": 9000})
    assert hedged.book["gross_value"] == pytest.approx(5000 / 1.2)


def test_labels_keep_currencies_from_being_added(risk_of):
    with pytest.raises(InputError, match=r"several currencies \(GBP, USD\).*--currency"):
        risk_of("ticker,quantity\nALDR,100\nDOGW,100\n", currency=None)
    assert risk_of("ticker,quantity\nDOGW,100\n", currency=None).book["value"] == pytest.approx(250)


def test_a_rate_that_is_late_or_stale_is_told_of(risk_of):
    dollars = "ticker,quantity\nALDR,100\n"
    late = ALL.assign(EURUSD=ALL.EURUSD["2025":])
    assert "not known without an exchange rate for USD" in str(risk_of(dollars, late, date="2024-12-02"))
    since_then = Replay.from_prices(IN_EUROS["2025":]).risk({"ALDR": 1}).book["var_99"]
    assert risk_of(dollars, late).book["var_99"] == pytest.approx(since_then, rel=1e-4)
    stale = risk_of(dollars, ALL.assign(EURUSD=ALL.EURUSD[:"2024"]))
    assert stale.gaps.gap.to_dict() == {"ALDR": "stale prices"}
    assert "the rate EURUSD since 2024-12-31" in str(stale)
    assert np.isnan(stale.book["var_99"])


@pytest.mark.slow
def test_nothing_rests_on_later_rates(risk_of):
    prices = ALL.mask(np.random.default_rng(0).random(ALL.shape) < 0.1)
    for date in prices.index[[40, 150, 290]]:
        then, now = (risk_of(as_text(QUANTITIES | {"GBP": 9}), each, date=date) for each in (prices[:date], prices))
        assert [now.book[name] for name in FIGURES] == pytest.approx([then.book[name] for name in FIGURES], rel=1e-9)


def test_the_flag_the_setting_and_the_command_for_a_missing_rate(tmp_path):
    ALL.drop(columns="GBPUSD").to_csv(tmp_path / "closes.csv", index_label="Date")
    settings = 'labels = "labels.csv"\nholdings = "mine.csv"\ncurrency = "usd"\n'
    write_files(
        tmp_path, {"labels.csv": LABELS, "mine.csv": as_text({"ALDR": 100, "FIRS": 50}), "volcp.toml": settings}
    )
    assert "worth 7,400 USD" in volcp("risk", tmp_path).out
    assert "worth 1,110,000 JPY" in volcp("risk", tmp_path, "--currency", "JPY").out
    assert Replay.from_path(tmp_path).risk(currency="EUR").book["value"] == pytest.approx(7400 / 1.2)
    for command in ("risk", "check", "changes"):
        result = volcp(command, tmp_path, "--currency", "GBP")
        assert result.code == 2
        assert f"volcp fetch EURGBP=X USDGBP=X --into {tmp_path}" in result.err
    assert "not a currency's code" in volcp("risk", tmp_path, "--currency", "GBp").err


def test_values_in_one_currency_say_that_exchange_rates_add_no_risk(risk_of):
    risk = risk_of("ticker,value in EUR\nALDR,5000\nFIRS,2000\n", currency=None)
    assert "The amounts are in EUR, but exchange rates add no risk without --currency EUR." in risk.remarks
    assert len(risk_of("ticker,value in EUR\nFIRS,2000\n", currency=None).remarks) == 1


def test_foreign_cash_with_a_longer_history_stands_in_for_no_share(risk_of):
    prices = ALL.assign(ALDR=ALL.ALDR[-60:], FIRS=ALL.FIRS[-60:])
    assert len(risk_of(as_text({"ALDR": 100, "FIRS": 50, "USD": 3000}), prices).remarks) == 1
