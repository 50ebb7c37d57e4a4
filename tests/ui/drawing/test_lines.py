from rich.cells import cell_len

from tests.support.app import plain_text
from volcp_tui.ui.drawing.lines import fit, flow, line_width, text_width


def test_lines_fit_by_cells_not_characters():
    assert [line_width(fit([("贵州茅台", "text"), ("x", "dim")], width)) for width in range(12)] == list(range(12))
    words = [(word, "text") for word in ("AAA", "BB", "CCCC", "D", "EEE")]
    assert [plain_text(line) for line in flow(words, [7, 8])] == ["AAA BB", "CCCC D …"]


def test_widths_are_those_of_rich():
    for character in map(chr, range(0xA0, 0x3100)):
        assert text_width(f"a{character}") == cell_len(f"a{character}")
