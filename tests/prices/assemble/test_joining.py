from tests.support.prices import contents, load, write_directory


def test_pieces_of_one_series_are_joined_and_different_series_are_kept_apart(tmp_path, prices):
    for name, part in {"old": prices.A00[:250], "new": prices.A00[200:], "other": prices.B00}.items():
        write_directory(tmp_path / name, part.to_frame("X"))
    dataset = load(tmp_path)
    assert {ticker: list(found.values()) for ticker, found in contents(dataset).items()} == {
        "X": prices.A00.tolist(),
        "X (other)": prices.B00.tolist(),
    }
    assert [(note.kind, note.file) for note in dataset.notes] == [("same-name", "other/X.csv")]
