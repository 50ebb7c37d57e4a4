from tests.support.prices import contents, load_text, notes_of, table


def test_a_guessed_encoding_is_noted_and_can_be_given(tmp_path):
    text = table(header="Date,Ünï").encode("cp1252").replace("Ünï".encode("cp1252"), "ΔΕΗ".encode("cp1253"))
    assert "--encoding" in notes_of(load_text(tmp_path, text), "assumed")[0].message
    assert list(contents(load_text(tmp_path, text, encoding="cp1253"))) == ["ΔΕΗ"]


def test_a_stray_byte_in_a_later_row_does_not_change_the_encoding(tmp_path):
    text = table(header="Date,Nestlé").encode() + b"2024-01-18,1\xa03\n"
    assert list(contents(load_text(tmp_path, text))) == ["Nestlé"]
