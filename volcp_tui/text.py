"""Small helpers for text that is shown to people."""


def printable(text: str) -> str:
    """Spell out control characters, so that a name from a file cannot drive the terminal."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else " " if char == "\xa0" else ascii(char)[1:-1] for char in text)


def quoted(text: str, limit: int = 40) -> str:
    return "'" + printable(text if len(text) <= limit else text[:limit] + "...") + "'"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 or noun.endswith("series") else "s")


def listed(names: list[str], limit: int = 5) -> str:
    more = f" and {len(names) - limit:,} more" if len(names) > limit else ""
    return ", ".join(names[:limit]) + more
