"""Java's start, interrupts, and what is left when Python ends."""

import os
import pickle
import select
import signal
import subprocess
import sys

import pytest

import grantfree as gf

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="It needs the calls of Linux"),
    pytest.mark.filterwarnings("ignore:the detector's work"),
]

# The detector holds a named pipe open, which so tells when its process has ended.
PROGRAM = """
import os, pickle, sys
import grantfree as gf

settings, pipe, ending = pickle.load(sys.stdin.buffer)
def detect(Y, cell):
    if not hasattr(cell, "pipe"):
        cell.pipe = os.open(pipe, os.O_WRONLY)
        os.write(cell.pipe, b"%d\\n" % os.getppid())
    return abs(cell.A.conj().T @ Y).sum(axis=1)

if not ending:
    trained = {"receiver.algorithm": "du-ista", "receiver.layers": 2}
    gf.study({**settings, **trained, "study": {"replications": 1, "timed": False}})
endless = {"slots": "unlimited", "clock": "virtual", "dashboard.enabled": False}
mine = {"receiver.algorithm": detect, "threads": 1}
run = gf.run({**settings, **endless, **mine}, background=True)
if ending:
    os.kill(os.getpid(), ending)
"""
LONGEST_WAIT_SECONDS = 60


@pytest.mark.skipif(not hasattr(os, "pidfd_open"), reason="needs os.pidfd_open")
@pytest.mark.parametrize("ending", [0, 9], ids=["exit", "killed"])
def test_no_process_and_no_file_outlives_python(cell, tmp_path, ending):
    os.mkfifo(tmp_path / "pipe")
    pipe = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    home = tmp_path / "home"
    home.mkdir()
    places = {name: str(home) for name in ["TMPDIR", "XDG_CACHE_HOME"]}

    python = subprocess.run(
        [sys.executable, "-c", PROGRAM],
        input=pickle.dumps((cell, str(tmp_path / "pipe"), ending)),
        env={**os.environ, **places, "GRANTFREE_CACHE": ""},
        cwd=home,
    )

    assert python.returncode == -ending
    java = int(os.read(pipe, 1000).split()[0])
    assert has_ended(java)
    assert is_closed(pipe)
    assert list(home.iterdir()) == []


def is_closed(pipe):
    while select.select([pipe], [], [], LONGEST_WAIT_SECONDS)[0]:
        if not os.read(pipe, 1000):
            return True
    return False


def has_ended(process_id):
    try:
        handle = os.pidfd_open(process_id)
    except ProcessLookupError:
        return True
    return bool(select.select([handle], [], [], LONGEST_WAIT_SECONDS)[0])


def test_an_interrupted_study_keeps_its_finished_trials(sweep, tmp_path):
    caller, log = os.getpid(), tmp_path / "log"

    def detect(Y, cell):
        if not hasattr(cell, "seen"):
            cell.seen = True
            with open(log, "a") as file:
                file.write(cell.options["name"])
                if file.tell() == 2:
                    file.flush()
                    os.kill(caller, signal.SIGINT)
                    signal.pause()
        return abs(cell.A.conj().T @ Y).sum(axis=1)

    settings = {**sweep, "receiver.algorithm": detect, "threads": 1}
    grid = {"receiver.options.name": ["a", "b"]}
    with pytest.raises(KeyboardInterrupt):
        gf.study(settings, grid)
    study = gf.study(settings, grid)

    assert log.read_text() == "abb"
    assert set(study.results["receiver.options.name"]) == {"a", "b"}


@pytest.mark.parametrize(
    "version, found",
    [(None, "no Java"), ("1.8.0_402", "only Java 8"), ("11.0.2", "only Java 11")],
)
def test_a_missing_or_old_java_gets_one_sentence(
    version, found, tmp_path, command, monkeypatch
):
    if version:
        java = tmp_path / "bin/java"
        java.parent.mkdir()
        java.write_text(f"#!/bin/sh\necho 'openjdk version \"{version}\"' >&2\n")
        java.chmod(0o755)
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))

    with pytest.raises(subprocess.CalledProcessError) as raised:
        command("--version")

    said = raised.value.stderr
    assert said.startswith(f"grantfree: There is {found} in JAVA_HOME")
    assert "install Java 17 or later" in said and said.count("\n") == 1


def test_a_java_that_cannot_start_says_why(monkeypatch):
    monkeypatch.setenv("JAVA_OPTS", "-Xmx1k")

    with pytest.raises(RuntimeError, match="(?s)Java ended with status 1.*heap"):
        gf.settings()
