import io
import subprocess
import sys

import numpy as np
import pytest
from matplotlib import dates
from matplotlib.figure import Figure
from scipy.cluster.hierarchy import dendrogram

from tests.support.report import shocked_prices
from volcp_tui import InputError, Replay

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture
def replay(prices):
    return Replay.from_prices(prices)


def titles(figure):
    return [axes.get_title("left") for axes in figure.axes]


def test_a_ticker_shows_its_prices_and_planted_regime(replay, prices):
    figure = replay.plot("b00", "2021-03-31", start="2020-06")
    assert isinstance(figure, Figure)
    price, volatility, _ = figure.axes
    expected = prices.loc["2020-06":"2021-03-31", "B00"]
    np.testing.assert_allclose(price.lines[-1].get_xydata(), np.c_[dates.date2num(expected.index), expected])
    calm, wild = volatility.collections[0].get_segments()
    assert calm[0, 1] == pytest.approx(0.02 * np.sqrt(252), rel=0.2)
    assert wild[0, 1] == pytest.approx(0.06 * np.sqrt(252), rel=0.2)
    assert wild[0, 0] == pytest.approx(dates.date2num(prices.index[250]), abs=10)
    assert price.patches[0].get_alpha() < price.patches[1].get_alpha()


def test_the_papers_panels_are_those_that_the_model_has(replay, prices):
    figure = replay.plot("A00", panels="paper")
    assert [title[:5] for title in titles(figure)] == ["Log r", "Days ", "μ, th", "α, th", "log σ"]
    np.testing.assert_allclose(figure.axes[0].lines[0].get_ydata(), np.diff(np.log(prices["A00"]))[1:])
    robust = replay.with_settings(model="robust")
    assert len(robust.plot("A00", panels="paper").axes) == 3
    with pytest.raises(InputError, match="the robust model has no mu"):
        robust.plot("A00", panels="mu")


@pytest.mark.slow
def test_no_figure_depends_on_later_prices(replay, prices):
    date = "2020-12-01"
    cut = Replay.from_prices(prices[:date])
    for plot in (
        lambda each: each.plot("C00", date, panels="analyst,paper,forecast,posterior"),
        lambda each: each.at(date).plot("timeline"),
    ):
        assert plot(replay)._repr_png_() == plot(cut)._repr_png_()


def test_the_tree_and_the_heat_map_are_scipys(replay):
    snapshot = replay.at()
    matrix, tree, _ = snapshot.plot().axes
    expected = dendrogram(snapshot.linkage, labels=list(snapshot.tickers.index), no_plot=True)
    order = expected["ivl"]
    assert [label.get_text() for label in matrix.get_xticklabels()] == order
    np.testing.assert_allclose(matrix.images[0].get_array(), snapshot.distances.loc[order, order], rtol=1e-6)
    x, y = (values.reshape(-1, 5)[:, :4] for values in tree.lines[0].get_data())
    branches = np.c_[np.array(expected["icoord"]) / 10, expected["dcoord"]]  # SciPy's leaves are ten apart
    np.testing.assert_allclose(sorted(np.c_[x, y].tolist()), sorted(branches.tolist()))


def test_posteriors_and_the_timeline_show_the_shock_on_its_day():
    prices = shocked_prices(["A", "B", "C", "D"], ["A", "B", "C"])
    snapshot = Replay.from_prices(prices).at()
    (axes,) = snapshot.plot("posteriors").axes
    assert [label.get_text() for label in axes.get_yticklabels()] == ["Typical", "A", "B", "C"]
    peaks = [row.get_data().edges[row.get_data().values.argmax()] + 0.5 for row in axes.patches]
    assert peaks == [dates.date2num(prices.index[-3])] * 4
    rose, fell = (bars.get_data().values for bars in snapshot.plot("timeline").axes[0].patches)
    assert rose[-4:].tolist() == [0, 0.75, 0.75, 0.75]
    assert fell[-1] == 0


def test_names_are_never_mathtext_and_give_no_warning():
    names = [r"$\oops{$", "_under", "トヨタ"]
    replay = Replay.from_prices(shocked_prices(names, names))
    posteriors = replay.at().plot(tickers=names)
    assert [label.get_text() for label in posteriors.axes[0].get_yticklabels()] == names
    for figure in (posteriors, replay.at().plot(), replay.plot(names[0]), replay.plot(names[2])):
        picture = io.BytesIO()
        figure.savefig(picture, format="png", bbox_inches="tight", dpi=30)
        assert picture.getvalue().startswith(b"\x89PNG")


@pytest.mark.parametrize("model", ["paper", "robust"])
@pytest.mark.many_cases
def test_three_unmoving_prices_can_be_drawn(prices, model):
    replay = Replay.from_prices(prices[["A00", "A01"]][:3] * 0 + 5, model=model)
    snapshot = replay.at()
    figures = (replay.plot("A00", panels="analyst,paper,forecast,posterior"), snapshot.plot(), snapshot.plot(cluster=1))
    assert all(figure._repr_png_().startswith(b"\x89PNG") for figure in figures)


def test_without_a_tree_the_default_is_the_timeline(prices):
    assert "changed in the last 21" in titles(Replay.from_prices(prices[["A00"]]).at().plot())[0]


@pytest.mark.parametrize(
    ("plot", "message"),
    [
        (lambda replay: replay.plot("A00", panels="prise"), "did you mean price"),
        (lambda replay: replay.plot("A00", "2020-01-02"), "too few prices by 2020-01-02"),
        (lambda replay: replay.plot("A00", "2020-05", start="2021"), "2021-01-01 is after"),
        (lambda replay: replay.at().plot("dendogram"), "did you mean dendrogram"),
        (lambda replay: replay.at(clusters=3).plot(cluster=4), "they are 1 to 3"),
        (lambda replay: replay.at().plot("timeline", cluster=1), "is of all tickers"),
        (lambda replay: replay.at().plot(cluster=1, tickers="A00"), "exclude each other"),
        (lambda replay: replay.at("2020-01-01").plot("dendrogram"), "takes two active tickers"),
        (lambda replay: replay.at("2020-01-01").plot("posteriors"), "no ticker is active"),
        (lambda replay: replay.at("2020-01-01").plot(tickers="A00"), "A00 is not active"),
    ],
)
def test_bad_input_is_explained(replay, plot, message):
    with pytest.raises(InputError, match=message):
        plot(replay)


@pytest.mark.slow
def test_the_users_matplotlib_is_left_alone():
    code = """
import sys, matplotlib
from volcp_tui import Replay
matplotlib.use("pdf")
before = dict(matplotlib.rcParams)
replay = Replay.from_path(tickers="USD,GBP")
replay.plot("USD")._repr_png_()
replay.at().plot()._repr_png_()
print(dict(matplotlib.rcParams) == before, "matplotlib.pyplot" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "True False\n"
