"""What must hold of any portfolio, and the true reason where no figure can be given."""

import numpy as np
import pandas as pd
import pytest

from tests.support.cli import volcp
from tests.support.prices import RISE_DAY, episode_prices, prices_ending_at, write_files
from volcp_tui import Replay

pytestmark = pytest.mark.filterwarnings("ignore:.*of the book")

TICKERS = list("ABCDEF")
PRICES = prices_ending_at(dict.fromkeys(TICKERS, 50), days=500)
IN_MONEY = ["var_99_value", "es_99_value", "gross_value"]


@pytest.fixture(scope="module")
def replay():
    return Replay.from_prices(PRICES)


def table(values):
    return pd.DataFrame(list(values.items() if isinstance(values, dict) else values), columns=["ticker", "value"])


def money_figures(risk):
    book = risk.book
    return np.array([*(book[name] for name in IN_MONEY), book["outlook"] * book["value"]])


def random_values(seed):
    """Longs and shorts, one of them without prices."""
    rng = np.random.default_rng(seed)
    return dict(zip([*TICKERS, "ZZZ"], rng.normal(rng.uniform(-1, 2), 1, 7).round(3) * 1000, strict=True))


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.many_cases
def test_cash_and_loans_change_no_figure_in_money_and_doubling_doubles_it(replay, seed):
    values = random_values(seed)
    plain = money_figures(replay.risk(table(values)))
    net, gross = sum(values.values()), sum(map(abs, values.values()))
    for cash in (5 * gross, 0.101 * gross - net, 0.099 * gross - net, -net, -3 * gross):
        risk = replay.risk(table(values | {"Cash": cash}))
        np.testing.assert_allclose(money_figures(risk), plain, rtol=1e-5)
        assert [risk.book["net_value"], risk.book["gross_value"]] == pytest.approx([net + cash, gross], abs=1e-6)
        assert risk.book["value"] == pytest.approx(risk.book[f"{risk.book['percent_of']}_value"])
    doubled = replay.risk(table({ticker: 2 * value for ticker, value in values.items()}))
    np.testing.assert_allclose(money_figures(doubled), 2 * plain, rtol=1e-5)


@pytest.mark.parametrize("net_share", [0.1, 0, -0.5])
def test_a_small_change_in_the_shorts_is_a_small_change_in_money(replay, net_share):
    short = -1000 * (1 - net_share) / (1 + net_share)
    books = [{"A": 1000, "B": 1000, "C": short * size, "D": short * size, "ZZZ": 300} for size in (0.999, 1.001)]
    first, second = (money_figures(replay.risk(table(each | {"Cash": -300}))) for each in books)
    np.testing.assert_allclose(first, second, rtol=0.005)


@pytest.mark.parametrize("loan", [0, 500, 850, 950, 1200])
def test_margin_never_makes_a_share_look_calmer_than_itself(replay, loan):
    risk = replay.risk(table({"A": 1000, "Margin loan": -loan}))
    basis = 1000 if loan > 900 else 1000 - loan
    assert risk.book["outlook"] == pytest.approx(replay.at().tickers.outlook["A"] * 1000 / basis, rel=1e-5)
    assert f"gross value is 1,000; percentages are of the {'gross' if loan > 900 else 'net'}" in str(risk)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("unpriced", [400, -400])
def test_a_holding_without_prices_moves_like_the_rest_whichever_way_it_is_held(replay, sign, unpriced):
    risk = replay.risk(table({"A": sign * 1000, "ZZZ": unpriced}))
    as_if_priced = replay.risk(table({"A": sign * 1000 + unpriced}))
    assert risk.book["var_99_value"] == pytest.approx(as_if_priced.book["var_99_value"])
    assert "move like the rest" in str(risk)


def test_beside_a_hedged_book_it_moves_like_the_average_holding(replay):
    risk = replay.risk(table({"A": 1000, "B": -1000, "ZZZ": 400}))
    assert risk.book["var_99_value"] == pytest.approx(replay.risk(table({"A": 1200, "B": -800})).book["var_99_value"])


def test_a_lot_with_a_blank_amount_leaves_the_others(replay):
    risk = replay.risk(table([("A", 600), ("A", None), ("B", 400)]))
    assert risk.holdings.weight.to_dict() == pytest.approx({"A": 0.6, "B": 0.4})
    assert risk.book["var_99"] == pytest.approx(replay.risk({"A": 0.6, "B": 0.4}).book["var_99"])
    assert risk.gaps.gap.to_dict() == {"A": "no amount"}


def test_an_episode_gives_its_longs_and_its_shorts():
    risk = Replay.from_prices(episode_prices(), model="robust").risk({"BANK0": 0.3, "BANK1": -0.3, "QUIET": 0.5})
    assert risk.episodes.loc[f"rise {RISE_DAY}", ["weight", "long_weight", "short_weight"]].tolist() == [0, 0.3, -0.3]
    assert "long 30% and short 30% is in the rise" in str(risk)


def test_weights_that_are_scaled_down_give_a_warning(replay):
    with pytest.warns(UserWarning, match="scaled down"):
        replay.risk({"A": 1.0, "B": 0.5})


@pytest.mark.parametrize(
    ("values", "date", "reason"),
    [
        ([("A", 500), ("A", -500), ("Cash", 100)], None, "the positions cancel out"),
        ([("A", 500), ("A", -500)], None, "the positions cancel out"),
        ([("GONE", 500)], None, "prices are stale"),
        ([("GONE", 450), ("ZZZ", 500), ("A", 50)], None, "prices are stale"),
        ([("A", 500), ("ZZZ", -500), ("Cash", 100)], None, "holdings without prices offset"),
        ([("GONE", 840), ("A", 160)], None, "prices are stale"),
        ([("LATE", 500)], "2024-01-05", "no holding has enough usable prices"),
        ([("A", 500)], PRICES.index[1], "no holding has enough usable prices"),
        ([("A", 500)], PRICES.index[9], "before 21 returns"),
    ],
)
def test_a_missing_figure_gives_its_true_reason(values, date, reason):
    prices = PRICES[["A"]].assign(GONE=PRICES.B[:"2024-03-28"], LATE=PRICES.C["2025":])
    risk = Replay.from_prices(prices).risk(table(values), date)
    assert np.isnan([risk.book["outlook"], risk.book["var_99_value"]]).all()
    assert reason in str(risk)
    assert any(reason in remark for remark in risk.remarks)


@pytest.mark.parametrize(("name", "gap"), [("GONE", "stale prices"), ("ZZZ", "no prices")])
def test_much_that_is_missing_is_the_first_line(tmp_path, name, gap):
    PRICES.assign(GONE=PRICES.B[:"2024-03-28"]).to_csv(tmp_path / "closes.csv", index_label="Date")
    file = write_files(tmp_path, {"mine.txt": f"ticker,value\nA,160\n{name},840\n"}) / "mine.txt"
    for style in ("table", "markdown"):
        first = volcp("risk", tmp_path, "--holdings", file, "--format", style).out.splitlines()[0]
        assert f"84% of the book has {gap}" in first
    assert gap in volcp("risk", tmp_path, "--holdings", file, "--format", "json").json["book"]["remarks"][0]
    assert str(Replay.from_path(tmp_path, holdings=file).risk()).startswith(f"Book: 84% of the book has {gap}")


@pytest.mark.parametrize(("factor", "days"), [(0.1, 3), (100, 40), (0.02, 1)], ids=["split", "unit", "bad print"])
def test_a_suspect_price_is_named_with_the_figure_without_it(replay, factor, days):
    prices = PRICES.copy()
    first = len(prices) - max(days, 3)
    prices.iloc[first : first + days, 0] *= factor
    suspect = Replay.from_prices(prices)
    weights = dict.fromkeys("ABC", 1 / 3)
    risk = suspect.risk(weights)
    assert risk.gaps.gap.to_dict() == {"A": "suspect prices"}
    assert risk.gaps.last_date["A"] == prices.index[first]
    assert risk.remarks[0].startswith("Beware: suspect prices of A")
    said = float(risk.remarks[1].split("is ")[1].split("%")[0]) / 100
    assert said == pytest.approx(replay.risk(weights).book["var_99"], rel=0.1)
    assert suspect.risk(weights, prices.index[first - 1]).gaps.empty
    assert suspect.risk({"B": 1}).gaps.empty
