"""Marks for the tests that need more of the system than volcp does."""

import os
import sys

import pytest

posix_only = pytest.mark.skipif(os.name != "posix", reason="it needs POSIX's signals, links, pipes, modes or names")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux's /proc, devices or folders")
