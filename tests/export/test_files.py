import os
import subprocess
import sys

import pytest

from tests.support.platforms import linux_only, posix_only
from volcp_tui.export import files
from volcp_tui.export.files import write_whole


@posix_only
@pytest.mark.parametrize("is_nameless", [True, False])
def test_a_file_is_replaced_whole_or_not_at_all(tmp_path, monkeypatch, is_nameless):
    if not is_nameless:
        monkeypatch.setattr(files, "_open_nameless", lambda _: None)
    path = tmp_path / "out.csv"
    path.write_text("old")
    path.chmod(0o600)
    with pytest.raises(OSError, match="disk full"), write_whole(path) as stream:
        stream.write("half")
        raise OSError("disk full")
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")
    with write_whole(path) as stream:
        stream.write("new")
    assert (list(tmp_path.iterdir()), path.read_text(), path.stat().st_mode & 0o777) == ([path], "new", 0o600)


@linux_only
def test_a_kill_in_mid_write_leaves_no_file(tmp_path):
    code = (
        "import os, pathlib, volcp_tui.export.files as files\n"
        "with files.write_whole(pathlib.Path('out.csv')) as stream:\n"
        "    stream.write('half'); stream.flush(); os.kill(os.getpid(), 9)"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path).returncode == -9
    assert not (tmp_path / "out.csv").exists()
    if (descriptor := files._open_nameless(tmp_path)) is not None:
        os.close(descriptor)
        assert list(tmp_path.iterdir()) == []
