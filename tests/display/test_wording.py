import math

from volcp_tui.display.wording import sector_text, shown_direction, vol_news


def test_an_arrow_needs_figures_that_read_differently():
    assert [shown_direction(0.321, before, False) for before in (0.2, 0.319, 0.5, math.nan)] == [1, 0, -1, 0]


def test_only_a_young_change_is_news_and_its_first_days_are_marked():
    ages = (1, 4, 5, 63, 64)
    assert [vol_news(0.2, 0.321, False, age) for age in ages] == ["20→32%?", "20→32%?", "20→32%", "20→32%", "32%"]
    assert [shown_direction(0.321, 0.2, False, age) for age in ages] == [1, 1, 1, 1, 0]


def test_a_sector_stands_out_among_all_the_members_labelled_or_not():
    assert sector_text(["Energy"] * 3 + ["Utilities"] * 2 + [""] * 5) == "3 of 10 Energy"
    assert sector_text(["Energy"] * 3 + [""] * 8) == sector_text(["Energy", "Utilities"]) == sector_text([]) == ""
