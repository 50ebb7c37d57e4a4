from tests.support.prices import contents, load, write_files


def test_bad_prices_are_dropped_and_the_last_duplicate_wins(tmp_path):
    cells = {2: "10", 3: "0", 4: "-1", 5: "inf", 8: "abc", 9: "11", "09": "10.5", 10: "10.2"}
    text = "Date,Adj Close\n" + "".join(f"2024-01-{day:0>2},{cell}\n" for day, cell in cells.items())
    dataset = load(write_files(tmp_path, {"x.csv": text}))
    assert contents(dataset) == {"X": {"2024-01-02": 10, "2024-01-09": 10.5, "2024-01-10": 10.2}}
    found = {(note.kind, note.ticker, note.file, note.date) for note in dataset.notes}
    kinds = {"2024-01-03": "bad-price", "2024-01-08": "bad-price", "2024-01-09": "duplicate-date"}
    assert found == {(kind, "X", "x.csv", date) for date, kind in kinds.items()}
