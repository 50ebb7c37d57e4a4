from tests.support.prices import load, notes_of, write_files
from volcp_tui.prices.notes import summary_lines


def test_like_notes_are_summed_up(tmp_path):
    text = "Date,Close\n2024-01-02,10\n2024-01-03,0\n2024-01-04,10.2\n2024-01-05,10.1\n"
    dataset = load(write_files(tmp_path, {f"t{n}.csv": text for n in range(50)}))
    assert notes_of(dataset, "unadjusted")[0].message.startswith("50 series")
    assert len(summary_lines(dataset.notes, most=3)) == 5
