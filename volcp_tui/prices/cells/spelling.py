"""Words without the differences of case, accent and punctuation that do not change their meaning."""

import re
import unicodedata
from functools import lru_cache

LONGEST_HEADING = 200

_STROKED_LETTERS = str.maketrans({"ł": "l", "ø": "o", "ı": "i", "đ": "d"})  # Unicode does not decompose these
_NUMBERING = r"^\d+[a-z]?\.\s+"
_UNIT_IN_BRACKETS = r"(?<=\S)\s?[(\[][^()\[\]]*[)\]]\W*$"
_DECORATION = re.compile(f"{_NUMBERING}|{_UNIT_IN_BRACKETS}")
_PUNCTUATION = re.compile(r"[\W_]+")


def fold(text: str) -> str:
    """Put text in lower case and drop its accents."""
    if text.isascii():
        return text.lower()
    decomposed = unicodedata.normalize("NFKD", text.casefold().translate(_STROKED_LETTERS))
    unaccented = "".join(char for char in decomposed if not unicodedata.combining(char))
    return unicodedata.normalize("NFC", unaccented)


@lru_cache(maxsize=4096)
def normalise(heading: str) -> str:
    """Reduce a heading to the form in which it is looked up: "5. Adj Close (USD)" becomes "adjclose"."""
    folded = fold(heading[:LONGEST_HEADING]).strip()
    bare = _DECORATION.sub("", folded)
    return _PUNCTUATION.sub("", bare.replace("%", "pct"))
