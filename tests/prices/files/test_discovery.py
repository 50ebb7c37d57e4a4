from tests.support.prices import GOOD, load, write_files


def test_what_is_not_prices_is_passed_over(tmp_path):
    others = [".hidden.csv", ".git/x.csv", "~$book.xlsx", "README.txt", "volcp.toml", "volcp-snapshot.csv", "plot.py"]
    write_files(
        tmp_path, dict.fromkeys(others, "#") | {"x.csv": GOOD, "names.csv": "Symbol;Sector;Name\nx;Tech;Ex, Inc"}
    )
    dataset = load(tmp_path, tmp_path / "x.csv", labels=tmp_path / "names.csv")
    assert dataset.notes == ()
    assert (dataset.labels["X"].name, dataset.labels["X"].sector) == ("Ex, Inc", "Tech")
