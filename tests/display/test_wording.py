import math

from volcp_tui.display.wording import sector_text, shown_direction
from volcp_tui.replay.tickers.columns import vol_change_cell


def test_an_arrow_needs_figures_that_read_differently():
    assert [shown_direction(0.321, before, False) for before in (0.2, 0.319, 0.5, math.nan)] == [1, 0, -1, 0]


def test_the_list_drops_the_arrow_as_the_report_does():
    assert [vol_change_cell(0.321, before, False).text for before in (0.2, 0.319)] == ["▲ 20→32%", "  32→32%"]


def test_a_sector_stands_out_among_all_the_members_labelled_or_not():
    assert sector_text(["Energy"] * 3 + ["Utilities"] * 2 + [""] * 5) == "3 of 10 Energy"
    assert sector_text(["Energy"] * 3 + [""] * 8) == sector_text(["Energy", "Utilities"]) == sector_text([]) == ""
