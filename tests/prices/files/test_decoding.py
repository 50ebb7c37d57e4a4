import pytest

from tests.support.prices import GOOD, contents, load, load_text, notes_of, table, write_files


def test_a_guessed_encoding_is_noted_and_can_be_given(tmp_path):
    text = table(header="Date,Ünï").encode("cp1252").replace("Ünï".encode("cp1252"), "ΔΕΗ".encode("cp1253"))
    assert "--encoding" in notes_of(load_text(tmp_path, text), "assumed")[0].message
    assert list(contents(load_text(tmp_path, text, encoding="cp1253"))) == ["ΔΕΗ"]


def test_a_stray_byte_in_a_later_row_does_not_change_the_encoding(tmp_path):
    text = table(header="Date,Nestlé").encode() + b"2024-01-18,1\xa03\n"
    assert list(contents(load_text(tmp_path, text))) == ["Nestlé"]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ["Газпром", "Сбербанк России"]),
        ("cp1251", ["ЛУКОЙЛ", "ПАО «Аэрофлот»"]),
        ("cp932", ["トヨタ自動車", "ソニーグループ"]),
        ("cp932", ["任天堂", "三菱商事"]),
        ("cp949", ["삼성전자", "SK하이닉스"]),
        ("cp949", ["현대차", "카카오"]),
        ("gbk", ["贵州茅台", "平安银行"]),
        ("big5", ["台積電", "鴻海精密"]),
        ("cp1252", ["Société Générale", "McDonald’s Größe"]),
    ],
)
def test_the_code_page_of_labels_is_told_by_their_look_and_noted(tmp_path, encoding, names):
    labels = f"ticker,name\nA,{names[0]}\nB,{names[1]}\n".encode(encoding)
    write_files(tmp_path, {"a.csv": GOOD, "b.csv": GOOD, "names.csv": labels})
    dataset = load(tmp_path, labels=tmp_path / "names.csv")
    assert [label.name for label in dataset.labels.values()] == names
    assert [note.file for note in notes_of(dataset, "assumed")] == ["names.csv"]
