"""Which code page text is in, going by the look of its words. Each makes rare letters of the others' bytes."""

import re
from collections.abc import Callable, Container

_SEARCHED_BYTES = 1 << 16
_LEAST_FAMILIAR_SHARE = 0.8
_LEAST_KOREAN_SHARE = 0.9  # all Korean passes for Chinese, but little Chinese for Korean
_FOREIGN_RUN = re.compile(r"[^\x00-\x7f]+")
_RUSSIAN_WORD = re.compile(
    r"(?<![A-Za-z])[«“№]?(?:(?:[А-ЯЁІЇЄ]{0,3}[а-яёіїє]{2,}+)+|[А-ЯЁІЇЄ]+|[а-яё])[»”]?(?![A-Za-z])"
)

# The first bytes of the punctuation, kana and everyday characters in each code page.
_JAPANESE_LEADS = range(0x81, 0x99)
_CHINESE_LEADS = (0xA1, 0xA3, *range(0xB0, 0xD8))
_TAIWANESE_LEADS = range(0xA1, 0xC7)
_KOREAN_LEADS = range(0xB0, 0xC9)
_KOREAN_SIGNS = (0xA1, 0xA2, 0xA3)
_FIRST_EUC_BYTE = 0xA1

# Unicode orders Hangul by first consonant, vowel and last consonant.
_HANGUL_ENDINGS = 28
_HANGUL_PER_CONSONANT = 21 * _HANGUL_ENDINGS
_USUAL_ENDINGS = (0, 1, 4, 8, 16, 17, 19, 21)
_DOUBLED_CONSONANTS = (1, 4, 8, 13)


def code_page_by_look(data: bytes) -> str | None:
    """Give the code page in which most of the text that is not ASCII makes familiar words, if there is one."""
    shares = {name: _familiar_share(data, name) for name in _COUNTERS}
    best = max(shares, key=lambda name: shares[name])
    if best == "gb18030" and shares["cp949"] >= _LEAST_KOREAN_SHARE:
        return "cp949"
    return best if shares[best] >= _LEAST_FAMILIAR_SHARE else None


def _familiar_share(data: bytes, code_page: str) -> float:
    try:
        text = data.decode(code_page)[:_SEARCHED_BYTES]
    except UnicodeError:
        return 0.0
    runs = list(_FOREIGN_RUN.finditer(text))
    if all(len(run[0]) == 1 for run in runs):  # accented letters come one at a time
        return 0.0
    return sum(map(_COUNTERS[code_page], runs)) / sum(len(run[0]) for run in runs)


def _count_russian(run: re.Match[str]) -> int:
    word = _RUSSIAN_WORD.match(run.string, run.start())
    return len(run[0]) if word and word.end() == run.end() else 0


def _count_korean(run: re.Match[str]) -> int:
    return sum(map(_is_usual_in_korean, run[0]))


def _is_usual_in_korean(character: str) -> bool:
    if not _is_led_by(_KOREAN_LEADS, character, "cp949", _FIRST_EUC_BYTE):
        return _is_led_by(_KOREAN_SIGNS, character, "cp949", _FIRST_EUC_BYTE)
    consonant, rest = divmod(ord(character) - ord("가"), _HANGUL_PER_CONSONANT)
    return consonant not in _DOUBLED_CONSONANTS and rest % _HANGUL_ENDINGS in _USUAL_ENDINGS


def _count_japanese(run: re.Match[str]) -> int:
    return sum(_is_led_by(_JAPANESE_LEADS, character, "cp932") for character in run[0])


def _count_chinese(run: re.Match[str]) -> int:
    return sum(_is_led_by(_CHINESE_LEADS, character, "gb18030", _FIRST_EUC_BYTE) for character in run[0])


def _count_taiwanese(run: re.Match[str]) -> int:
    return sum(_is_led_by(_TAIWANESE_LEADS, character, "big5") for character in run[0])


def _is_led_by(leads: Container[int], character: str, code_page: str, least_second_byte: int = 0) -> bool:
    pair = character.encode(code_page, "replace")
    return len(pair) == 2 and pair[0] in leads and pair[1] >= least_second_byte


# The earlier wins a tie.
_COUNTERS: dict[str, Callable[[re.Match[str]], int]] = {
    "cp1251": _count_russian,
    "cp949": _count_korean,
    "gb18030": _count_chinese,
    "cp932": _count_japanese,
    "big5": _count_taiwanese,
}
