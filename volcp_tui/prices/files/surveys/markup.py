"""XML tags by pattern, since a parser is slower than calamine, and stricter."""

import html
import re
from collections.abc import Iterator

PREFIX = rb"(?:[\w.-]++:)?+"
_ATTRIBUTE = re.compile(rb"""([\w.-]++)\s*=\s*(["'])(.*?)\2""", re.DOTALL)


def elements(name: bytes, xml: bytes) -> Iterator[dict[str, str]]:
    """The attributes of each element of this name."""
    tag = rb"""<%b%b\s(?:[^<>"']++|"[^"]*+"|'[^']*+')*+""" % (PREFIX, name)
    return map(attributes, re.findall(tag, xml))


def attributes(tag: bytes) -> dict[str, str]:
    """Their names are without prefixes."""
    return {name.decode(): html.unescape(value.decode(errors="replace")) for name, _, value in _ATTRIBUTE.findall(tag)}
