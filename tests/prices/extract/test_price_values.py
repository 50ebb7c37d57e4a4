import pytest

from tests.support.prices import contents, load, notes_of, write_files


@pytest.mark.parametrize("tail", ["2024-01-09,1", "2024-01-09,105.", "2024-01-09,105.2", "2024-01-0"])
def test_a_last_line_that_was_cut_off_is_no_price(tmp_path, tail):
    text = "Date,Adj Close\n" + "".join(f"2024-01-0{day},10{day}.50\n" for day in range(2, 6)) + tail
    dataset = load(write_files(tmp_path, {"x.csv": text}))
    assert list(contents(dataset)["X"].values()) == [102.5, 103.5, 104.5, 105.5]
    assert "cut off" in notes_of(dataset, "skipped-rows")[0].message
