"""The command in this process, and as a real one."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import psutil

from reportgen import cli

COMMAND = [sys.executable, "-m", "reportgen"]


def run(*words):
    try:
        return cli.run([str(word) for word in words])
    except SystemExit as stop:
        return stop.code


@contextmanager
def started(*words, **settings):
    process = psutil.Popen(
        [*COMMAND, *words], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", **settings
    )
    try:
        yield process
    finally:
        if process.poll() is None:
            process.kill()
        process.communicate(timeout=90)  # an orphan that holds the pipe must not hang the suite


def eventually(condition, seconds=90):
    """The limit only ends a hung test; it measures nothing."""
    deadline = time.monotonic() + seconds
    while not (answer := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.03)
    return answer


def workers_of(process):
    found = []
    for child in process.children(recursive=True):  # on Windows a launcher stands between
        try:
            found += [child] if "spawn_main" in " ".join(child.cmdline()) else []
        except (psutil.Error, OSError):  # Windows cannot tell the command line of a process that is being born
            continue
    return found


def files_in(folder):
    """What a user sees there. `os.walk` passes over a folder that a running command removes meanwhile."""
    paths = (Path(root, name).relative_to(folder).as_posix() for root, _, names in os.walk(folder) for name in names)
    return sorted(path for path in paths if not path.startswith(".reportgen"))
