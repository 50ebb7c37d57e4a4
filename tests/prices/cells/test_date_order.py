import pandas as pd
import pytest

from tests.support.prices import contents, load_text, notes_of, table


@pytest.mark.parametrize(
    ("dates", "first"),
    [
        (["01/02/2024", "02/02/2024", "13/02/2024"], "2024-02-01"),
        (["01/02/2024", "01/03/2024", "01/16/2024"], "2024-01-02"),
        (["04/01/2024", "05/01/2024", "08/01/2024", "09/01/2024"], "2024-01-04"),
        (["03/07/24", "03/08/24", "03/11/24"], "2024-03-07"),
        ([f"01/{month % 12 + 1:02}/{2020 + month // 12}" for month in range(3, 18)], "2020-04-01"),
        (["30-Dec-99", "31-Dec-99", "3-Jan-00"], "1999-12-30"),
        (["199911", "199912", "200001"], "1999-11-01"),
    ],
)
def test_the_whole_column_settles_the_order(tmp_path, dates, first):
    assert next(iter(contents(load_text(tmp_path, table(dates)))["X"])) == first


@pytest.mark.parametrize("pattern", ["%d/%m/%Y", "%m/%d/%Y"])
@pytest.mark.parametrize("rows", [3, 5, 7])
@pytest.mark.parametrize("odd", ["2024-03-09", "2024-02-09", "2024-11-05", "2025-01-01", "swapped"])
def test_one_odd_row_does_not_turn_a_run_of_weekdays(tmp_path, pattern, rows, odd):
    dates = pd.bdate_range("2024-03-04", periods=rows)
    odd_cell = (
        f"{pd.Timestamp('2024-12-25'):{swapped(pattern)}}" if odd == "swapped" else f"{pd.Timestamp(odd):{pattern}}"
    )
    dataset = load_text(tmp_path, table([*dates.strftime(pattern), odd_cell]))
    expected = {str(date.date()): 10.5 + row for row, date in enumerate(dates)}
    assert expected.items() <= contents(dataset)["X"].items()
    assert "--date-format" in notes_of(dataset, "assumed")[0].message


def swapped(pattern):
    return pattern.translate(str.maketrans("dm", "md"))


def test_one_row_in_the_other_order_is_skipped_and_the_file_is_not(tmp_path):
    dataset = load_text(tmp_path, table(["13/02/2024", "14/02/2024", "15/02/2024", "02/16/2024"]))
    assert list(contents(dataset)["X"]) == ["2024-02-13", "2024-02-14", "2024-02-15"]
    assert "'02/16/2024' on line 5" in notes_of(dataset, "skipped-rows")[0].message


def test_one_ambiguous_date_among_clear_ones_is_skipped_and_the_file_is_not(tmp_path):
    dataset = load_text(tmp_path, table(["2024-01-15", "2024-01-16", "2024-01-17", "04/05/2024"]))
    assert list(contents(dataset)["X"]) == ["2024-01-15", "2024-01-16", "2024-01-17"]
    assert "'04/05/2024' on line 5" in notes_of(dataset, "skipped-rows")[0].message


def test_the_firsts_of_four_months_are_not_three_weekdays_and_a_stray(tmp_path):
    dataset = load_text(tmp_path, table(["01/10/2023", "01/11/2023", "01/12/2023", "01/01/2024"]))
    assert list(contents(dataset)["X"]) == ["2023-10-01", "2023-11-01", "2023-12-01", "2024-01-01"]


@pytest.mark.parametrize(("first", "rows", "pattern"), [("2024-08-01", 6, "%d/%m/%Y"), ("2000-12-01", 4, "%Y%m")])
def test_monthly_dates_across_a_new_year_are_not_weekdays_and_a_stray(tmp_path, first, rows, pattern):
    dates = pd.date_range(first, periods=rows, freq="MS")
    assert list(contents(load_text(tmp_path, table(dates.strftime(pattern))))["X"]) == list(dates.strftime("%F"))
