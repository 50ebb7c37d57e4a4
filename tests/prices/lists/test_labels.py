import pytest

from tests.support.cli import volcp
from tests.support.prices import GOOD, load, write_files


def labels_of(folder, content):
    write_files(folder, {"ALDR.csv": GOOD, "BRCH-B.csv": GOOD, "names.csv": content})
    labels = load(folder, labels=folder / "names.csv").labels
    return [(label.name, label.sector) for label in labels.values()]


@pytest.mark.parametrize(
    "content",
    [
        "ALDR,Alder # 1,Paper\nBRCH.B,Birch,Banks\n",
        "# ticker,sector,name\nALDR,Paper,Alder # 1\nPOS,Industry,Value\nBRCH B,Banks,Birch\n",
        "Fund:,XMPL\n,ID,HOLDINGS,TICKER,% OF FUND,SUB-INDUSTRY\n,1,Alder # 1,ALDR,6%,Paper\n,2,Birch,BRCH/B,4%,Banks",
        "Investment Name;Symbol;Sector\nBirch;BRCH-B;Banks\nAlder # 1;ALDR;Paper\nAnother;BRCHB;Oil\n",
    ],
    ids=["no header", "rows like headings", "a fund's export", "the exact name wins"],
)
def test_names_and_sectors_are_found(tmp_path, content):
    assert labels_of(tmp_path, content) == [("Alder # 1", "Paper"), ("Birch", "Banks")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [("Symbol,Quantity,Price\nALDR,10,52\n", "no column headed name"), ("X,Ex,Tech\n", "nothing in it matches")],
)
def test_labels_that_cannot_be_used_are_told_of(tmp_path, content, cause):
    assert labels_of(tmp_path, content) == [("", "")] * 2
    result = volcp("snapshot", tmp_path, "--labels", tmp_path / "names.csv")
    assert result.code == 0
    assert "unused-labels: names.csv: no label is used" in result.err
    assert cause in result.err
