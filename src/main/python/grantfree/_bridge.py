"""The Java processes behind the functions. PythonBridge.java has the private protocol.

A process does one job at a time. One is kept between jobs, so that Java starts once.
"""

from __future__ import annotations

import atexit
import contextlib
import json
import os
import queue
import shutil
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from typing import Any

from . import _java

Event = dict[str, Any]

# Windows notices Ctrl-C only between waits, and a progress bar's clock must tick.
POLL_SECONDS = 0.2

_lock = threading.RLock()
_alive: set[Bridge] = set()
_idle: list[Bridge] = []
_scratch: list[Path] = []


def scratch() -> Path:
    """The folder for all temporary files, which is deleted when Python ends."""
    with _lock:
        if not _scratch:
            _scratch.append(Path(tempfile.mkdtemp(prefix="grantfree-")).absolute())
        _scratch[0].mkdir(mode=0o700, exist_ok=True)
        return _scratch[0]


def _surroundings() -> tuple[str, dict[str, str]]:
    """What a process inherits at its start, and cannot change later."""
    variables = _java.environment()
    if not variables.get("GRANTFREE_CACHE"):
        variables["GRANTFREE_CACHE"] = str(scratch() / "models")
    # pytest changes this for each test, which would start Java as often.
    variables.pop("PYTEST_CURRENT_TEST", None)
    return os.getcwd(), variables


class Bridge:
    """One Java process. It ends by itself when Python's end of its input closes."""

    def __init__(self) -> None:
        self.surroundings = _surroundings()
        command = _java.command(
            "dev.grantfree.cli.PythonBridge",
            f"-Dgrantfree.python={sys.executable}",
            f"-Djava.io.tmpdir={scratch()}",
            "-XX:-UsePerfData",
        )
        # Apart from Python's process group, Ctrl-C spares a run in the background.
        self.process = subprocess.Popen(
            command + [str(scratch())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=self.surroundings[1],
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        assert self.process.stdin
        self.requests = self.process.stdin
        self.events: queue.SimpleQueue[Event] = queue.SimpleQueue()
        _alive.add(self)
        threading.Thread(target=self._read, name="grantfree", daemon=True).start()

    @staticmethod
    def borrow() -> Bridge:
        with _lock:
            while _idle:
                bridge = _idle.pop()
                running = bridge.process.poll() is None
                if running and bridge.surroundings == _surroundings():
                    return bridge
                bridge.close()
        return Bridge()

    def give_back(self) -> None:
        with _lock:
            # Java loads a user's class once, and would not see it change.
            if not _idle and not self.surroundings[1].get("CLASSPATH"):
                _idle.append(self)
                return
        self.close()

    def send(self, request: dict[str, Any]) -> None:
        # A process that has ended is reported by its reader.
        with contextlib.suppress(OSError, ValueError):
            self.requests.write(json.dumps(request).encode() + b"\n")
            self.requests.flush()

    def receive(self, wait: bool) -> Event | None:
        try:
            return self.events.get(wait, POLL_SECONDS)
        except queue.Empty:
            return None

    def close(self) -> None:
        """Lets a run write its results first, unless an interrupt cuts that short."""
        self.send({"quit": True})
        try:
            self.process.wait()
        finally:
            self.process.kill()
            _alive.discard(self)
            with contextlib.suppress(OSError):
                self.requests.close()

    def _read(self) -> None:
        assert self.process.stdout
        own_words: list[str] = []
        with self.process.stdout as lines:
            for line in lines:
                try:
                    event = json.loads(line) if line.startswith(b'{"event"') else None
                except ValueError:
                    event = None
                if event is None:
                    # The JVM itself speaks, as when it cannot start.
                    text = line.decode(errors="replace").rstrip()
                    own_words = [*own_words[-9:], text]
                    event = {"event": "Printed", "text": text}
                self.events.put(event)
        text = "\n".join([f"Java ended with status {self.process.wait()}.", *own_words])
        self.events.put({"event": "Failure", "text": text, "badInput": False})
        self.events.put({"event": "Done"})


@atexit.register
def _close_all() -> None:
    for bridge in list(_alive):
        bridge.close()
    for folder in _scratch:
        shutil.rmtree(folder, ignore_errors=True)


def _forget_all() -> None:
    """A forked child must not use its parent's processes, nor keep them alive."""
    global _lock
    _lock = threading.RLock()
    for bridge in _alive:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), bridge.requests.fileno())
    _alive.clear()
    _idle.clear()
    _scratch.clear()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_forget_all)
