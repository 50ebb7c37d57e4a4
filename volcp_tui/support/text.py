"""Small helpers for text that is shown to people."""

_NO_BREAK_SPACE = "\xa0"


def printable(text: str) -> str:
    """Spell out control characters, so that a name from a file cannot drive the terminal."""
    return text if text.isprintable() else "".join(map(_spelt_out, text))


def _spelt_out(character: str) -> str:
    if character == _NO_BREAK_SPACE:
        return " "
    return character if character.isprintable() else ascii(character)[1:-1]


def quoted(text: str, limit: int = 40) -> str:
    shortened = text if len(text) <= limit else text[:limit] + "..."
    return f"'{printable(shortened)}'"


def counted(number: int, noun: str) -> str:
    """Such as "1 file" or "1,200 files"."""
    needs_plural = number != 1 and not noun.endswith("series")
    return f"{number:,} {noun}s" if needs_plural else f"{number:,} {noun}"


def listed(names: list[str], limit: int = 5) -> str:
    """Such as "A, B and 3 more"."""
    more = f" and {len(names) - limit:,} more" if len(names) > limit else ""
    return ", ".join(names[:limit]) + more
