"""The wheel's command makes a class archive by itself, and then starts from it."""

import os
import time
from pathlib import Path

import pytest

import grantfree as gf

LONGEST_WAIT_SECONDS = 600


@pytest.mark.skipif(
    not (Path(gf.__file__).parent / "_home").exists(), reason="It needs the wheel"
)
def test_a_run_leaves_an_archive_for_the_next(command, tmp_path, monkeypatch, cache):
    # At its low priority, the archive would wait for all other checks to end.
    nice = tmp_path / "nice"
    nice.write_text('#!/bin/sh\nexec "$@"\n')
    nice.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    tiny = "cell.devices=8 cell.pilot-length=4 receiver.algorithm=omp slots=1"
    settings = [f"--set={one}" for one in [*tiny.split(), "clock=virtual"]]
    command("run", *settings, "--set=dashboard.enabled=off", "--out", tmp_path / "o")

    # Nothing but the file tells that the process in the background is done.
    deadline = time.monotonic() + LONGEST_WAIT_SECONDS
    while not list(cache.glob("class-archive-*/made-for")):
        assert time.monotonic() < deadline
        time.sleep(0.2)

    monkeypatch.setenv("JAVA_OPTS", "-Xlog:class+load")
    assert "grantfree.cli.Main source: shared objects file" in command("--version")
