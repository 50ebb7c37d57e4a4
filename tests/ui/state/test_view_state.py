import pytest

from volcp_tui.prices.series import Label
from volcp_tui.ui.state.view_state import TextFilter

LABELS = {
    "C": Label("Citigroup", "Financials"),
    "CAT": Label("Caterpillar", "Industrials"),
    "BAC": Label("Bank of America", "Financials"),
    "MSFT": Label("Microsoft", "Technology"),
    "X US": Label(),
}


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("c", ["C"]),
        ("ca", ["CAT", "BAC"]),
        ("c msft", ["C", "MSFT"]),
        ("indus  micro,c", ["C", "CAT", "MSFT"]),
        ("bank of", ["BAC"]),
        ("x us", ["X US"]),
        (" , ", list(LABELS)),
    ],
)
def test_an_exact_ticker_beats_a_prefix_and_spaces_separate(text, found):
    text_filter = TextFilter(text, LABELS)
    assert [ticker for ticker, label in LABELS.items() if text_filter.matches(ticker, label)] == found
