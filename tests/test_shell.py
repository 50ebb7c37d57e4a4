"""A printed command gives a shell the words that were meant."""

import os
import subprocess

import pytest

from volcp_tui.support import shell


@pytest.mark.skipif(os.name == "nt", reason="it needs a POSIX shell")
def test_a_posix_shell_reads_the_words_back():
    words = ["^GSPC", "M&M.NS", "EURUSD=X", "my prices/", "Bob's", "$HOME", 'a"b', "a\\", "*", "~", "a,b", "", "kürs"]
    line = shell.command_line(["printf", "%s\\n", *words])
    assert subprocess.run(["sh", "-c", line], capture_output=True, check=True).stdout.decode().splitlines() == words


def test_windows_gets_double_quotes_only(monkeypatch):
    monkeypatch.setattr(shell, "_IS_WINDOWS", True)
    words = ["volcp", "^GSPC", "C:\\My prices\\", "Bob's", "EURUSD=X"]
    assert shell.command_line(words) == 'volcp "^GSPC" "C:\\My prices\\\\" "Bob\'s" EURUSD=X'
