"""What one run of fetch leaves for the next to know."""

import json
from collections import defaultdict
from dataclasses import asdict, dataclass, field
from pathlib import Path

from volcp_tui.errors import InputError, cause
from volcp_tui.export.files import write_whole

MEMORY_FILE = "volcp-fetch.json"


@dataclass
class Memory:
    """Of one symbol."""

    unit: str = ""
    """That which Yahoo gave for the file's prices. The label may be the user's correction of it."""
    kept: list[str] = field(default_factory=list)
    """The dates that Yahoo no longer sends."""
    is_resting: bool = False
    """Yahoo has stopped giving its prices, and the user has been told."""

    def __post_init__(self) -> None:
        self.unit, self.kept = str(self.unit), list(map(str, self.kept))


def read_memories(path: Path) -> defaultdict[str, Memory]:
    if path.is_symlink():
        raise InputError(f"{path} is a link, so it is left as it is")
    try:
        stored = json.loads(path.read_bytes()) if path.exists() else {}
        return defaultdict(Memory, {symbol: Memory(**fields) for symbol, fields in stored.items()})
    except (OSError, ValueError, TypeError, AttributeError) as error:
        raise InputError(f"{path} cannot be read ({cause(error)}); delete it, and fetch writes it anew") from None


def write_memories(path: Path, memories: dict[str, Memory]) -> None:
    with write_whole(path) as stream:
        json.dump({symbol: asdict(memory) for symbol, memory in sorted(memories.items())}, stream)
