"""Files that start with a checksum over their content and a key, so that a stale or damaged one reads as absent."""

import hashlib
import os
import secrets
import sys
from pathlib import Path

CHECKSUM_BYTES = hashlib.sha256().digest_size

_PACKAGE = Path(__file__).resolve().parent.parent


def source_digest(*folders: str) -> bytes:
    """A digest of Python's version, volcp's top-level modules and these of its folders.

    Ask for it early, while the files are still those that were imported.
    """
    sources = list(_PACKAGE.glob("*.py"))
    for folder in folders:
        sources += (_PACKAGE / folder).rglob("*.py")
    digest = hashlib.sha256(sys.version.encode())
    for source in sorted(sources, key=str):
        digest.update(source.read_bytes())
    return digest.digest()


def read_checked(path: Path, key: bytes) -> bytes | None:
    try:
        if not path.is_file():  # a pipe or a device might never end
            return None
        with path.open("rb", buffering=0) as stream:
            checksum = stream.read(CHECKSUM_BYTES)
            content = stream.readall()
    except (OSError, MemoryError):
        return None
    return content if checksum == _checksum(key, content) else None


def write_checked(path: Path, key: bytes, content: bytes, mode: int = 0o666) -> None:
    """Another process sees the old file or the new, and never a part."""
    draft = path.with_suffix(f".{secrets.token_hex(6)}{path.suffix}")
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as stream:
            stream.write(_checksum(key, content))
            stream.write(content)
        draft.replace(path)
    except BaseException:
        draft.unlink(missing_ok=True)
        raise


def _checksum(key: bytes, content: bytes) -> bytes:
    digest = hashlib.sha256(key)
    digest.update(content)
    return digest.digest()
