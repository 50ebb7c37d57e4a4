import pytest

from tests.support.prices import contents, load_text, notes_of, table


@pytest.mark.parametrize(
    ("text", "flag", "settings", "first"),
    [
        (
            table(["01/02/2024", "03/04/2024", "05/06/2025"]),
            "--date-format",
            {"date_format": "dmy"},
            ("2024-02-01", 10.5),
        ),
        (table(["2024+015", "2024+016", "2024+017"]), "--date-format", {"date_format": "%Y+%j"}, ("2024-01-15", 10.5)),
        (
            table(prices=["1,200", "1,210", "1,190"], header="Date;Close", separator=";"),
            "--decimal",
            {"decimal": ","},
            ("2024-01-15", 1.2),
        ),
        (
            table(prices=["1,2", "3,4", "5,6"], header="Date,Open,Volume"),
            "--price-column",
            {"price_column": "open"},
            ("2024-01-15", 1),
        ),
        (
            table(prices=["1,2", "3,4", "5,6"], header="Date,Close,Close"),
            "--price-column",
            {"price_column": "2"},
            ("2024-01-15", 1),
        ),
        ("2024-01-15,1.5,2.5\n2024-01-16,1.6,2.4\n", "--price-column", {"price_column": "3"}, ("2024-01-15", 2.5)),
        (
            "From,To,Close\n2024-01-15,2024-01-19,3\n2024-01-22,2024-01-26,4\n",
            "--date-column",
            {"date_column": "To"},
            ("2024-01-19", 3),
        ),
        (
            table(prices=["0.01", "-0.02", "0.015"], header="Date,X"),
            "--values returns",
            {"values": "returns"},
            ("2024-01-15", 101),
        ),
        (
            table(prices=["1", "-2", "1.5"], header="Date,Return"),
            "--values percent-returns",
            {"values": "percent-returns"},
            ("2024-01-15", 101),
        ),
    ],
)
def test_a_refusal_names_the_flag_that_settles_it(tmp_path, text, flag, settings, first):
    refused = load_text(tmp_path, text)
    assert not refused.series
    assert flag in notes_of(refused, "skipped-file")[0].message
    date, price = next(iter(contents(load_text(tmp_path, text, **settings))["X"].items()))
    assert (date, price) == (first[0], pytest.approx(first[1]))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (table(["13/01/2024", "01/14/2024", "15/01/2024"]), "is day-first but"),
        (table(prices=["10,5", "11,5", "12,5"]), "more fields"),
        (table(prices=["10", '"11', "12"]), "never closed"),
        (
            "Ngày,Mở cửa,Cao nhất,Thấp nhất,Đóng cửa\n"
            + "".join(f"2024-01-1{n},{10 + n % 2},12,9.5,{11 - n % 2}\n" for n in range(5)),
            "no close",
        ),
        (table(["Jan 29", "Jan 30", "Jan 31"]), "no year"),
        (table(["2024-10-01", "2024-11-01", "2024-12-01", "15/01/2024", "16/01/2024", "17/01/2024"]), "swapped"),
        ("<!DOCTYPE html><p>Too many requests", "web page"),
    ],
)
def test_what_would_be_misread_is_refused(tmp_path, text, cause):
    dataset = load_text(tmp_path, text)
    assert not dataset.series
    assert cause in dataset.skipped[0].message
