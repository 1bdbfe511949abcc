"""Runs a user's detector or channel for grantfree.

ScriptMessage.java has the layout of messages. A process serves one cell. Those that a
script spawns import this file again.
"""

from __future__ import annotations

import hashlib
import importlib.util
import json
import numbers
import os
import queue
import signal
import struct
import sys
import threading
import traceback
import types
from typing import Any, BinaryIO, Callable, Iterator

try:
    import numpy as np
except Exception as error:
    if isinstance(error, ModuleNotFoundError) and error.name == "numpy":
        sys.exit("it has no NumPy")
    # NumPy wraps the cause in a page of advice.
    cause = error.__cause__ or error.__context__ or error
    sys.exit(f"its NumPy is broken: {type(cause).__name__}: {str(cause).strip()}")


class WrongAnswer(Exception):
    """A mistake that needs no traceback."""


class DetectorCell(types.SimpleNamespace):
    """Builds the m x m covariance only for a script that asks for it."""

    def __getattr__(self, name: str) -> np.ndarray:
        if name != "covariance":
            raise AttributeError(f"cell has no attribute {name!r}")
        modes = self._modes
        covariance = modes @ modes.conj().T
        # The power beyond the strongest modes counts as white.
        left_out = max(0, 1 - covariance.diagonal().real.mean())
        covariance[np.diag_indices(len(modes))] += left_out
        self.covariance = covariance
        return covariance


class FileWatcher:
    """Notes the code and data that a script opens, apart from installed packages."""

    def __init__(self) -> None:
        library = os.path.dirname(os.__file__)
        system = ("/proc", "/sys", "/dev", "/etc", "/usr/lib", "/usr/share", library)
        # PyTorch reads the source of its callers, and this file ends with its process.
        own = os.path.dirname(__file__)
        self.ignored = tuple(folder + os.sep for folder in (*system, own))
        self.seen: set[tuple[str, bool]] = set()
        self.read: dict[str, str] = {}
        self.written: list[str] = []
        if hasattr(sys, "addaudithook"):
            sys.addaudithook(self.on_event)

    def on_event(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event != "open" or isinstance(arguments[0], int):
            return
        try:
            path = os.path.abspath(os.fsdecode(arguments[0]))
            if "__pycache__" in path:
                path = importlib.util.source_from_cache(path)
            installed = "site-packages" in path or "dist-packages" in path
            if not (installed or path.startswith(self.ignored)):
                self.note(path, bool(arguments[2] & (os.O_WRONLY | os.O_RDWR)))
        except (OSError, ValueError):
            pass  # The script's own attempt reports what is wrong with the file.

    def note(self, path: str, writes: bool) -> None:
        if (path, writes) in self.seen:
            return
        self.seen.add((path, writes))
        if writes:
            self.written.append(path)
        elif os.path.isfile(path):
            digest = hashlib.sha256()
            with open(path, "rb") as file:
                for block in iter(lambda: file.read(1 << 20), b""):
                    digest.update(block)
            self.read[path] = digest.hexdigest()

    def news(self) -> dict[str, Any]:
        read, self.read, written, self.written = self.read, {}, self.written, []
        return {"read": read, "written": written} if read or written else {}


def read_requests(pipe: BinaryIO, requests: queue.SimpleQueue[bytes]) -> None:
    """Runs on a thread of its own, so even a script that hangs ends with grantfree."""
    while True:
        head = pipe.read(4)
        if len(head) < 4:
            os._exit(0)
        requests.put(pipe.read(struct.unpack("<i", head)[0]))


def decode(body: bytes) -> tuple[str, list[np.ndarray]]:
    at = 4 + struct.unpack_from("<i", body)[0]
    text, arrays = body[4:at].decode(), []
    while at < len(body):
        rows, columns, parts = struct.unpack_from("<3i", body, at)
        values = np.frombuffer(body, "<f8", rows * columns * parts, at + 12)
        at += 12 + values.nbytes
        planes = values.reshape(parts, columns, rows)
        array = planes[0].copy() if parts == 1 else planes[0] + 1j * planes[1]
        arrays.append(array.T)
    return text, arrays


def send(replies: BinaryIO, fields: dict[str, Any], arrays: list[np.ndarray]) -> None:
    words = json.dumps(fields).encode() if fields else b""
    body = [struct.pack("<i", len(words)), words]
    for array in arrays:
        planes = [array.real, array.imag] if np.iscomplexobj(array) else [array]
        body.append(struct.pack("<3i", *array.shape, len(planes)))
        body += [plane.astype("<f8").tobytes("F") for plane in planes]
    replies.write(struct.pack("<i", sum(map(len, body))) + b"".join(body))
    replies.flush()


def import_script(path: str) -> types.ModuleType:
    """Pickles and spawned processes find the script's classes by its module's name."""
    folder, file = os.path.split(path)
    sys.path[0] = folder
    name = os.path.splitext(file)[0]
    free = name not in sys.modules and "." not in name
    spec = importlib.util.find_spec(name) if free else None
    if spec is None or spec.origin != path:
        spec = importlib.util.spec_from_file_location("grantfree_script", path)
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    # What was pickled while the script ran as a program names the module __main__.
    globals()["__getattr__"] = lambda member: getattr(module, member)
    spec.loader.exec_module(module)
    return module


def load_detector(
    path: str,
    fields: dict[str, Any],
    pilots: np.ndarray,
    gains: np.ndarray,
    modes: np.ndarray,
) -> Callable[..., tuple[dict[str, Any], list[np.ndarray]]]:
    module = import_script(path)
    if not callable(getattr(module, "detect", None)):
        raise WrongAnswer("it defines no function detect(Y, cell)")
    pilots.flags.writeable = gains.flags.writeable = False
    gains = gains[:, 0] if fields["access_points"] == 1 else gains
    del fields["stateful"]
    cell = DetectorCell(A=pilots, gains=gains, _modes=modes, **fields)
    if hasattr(module, "prepare"):
        module.prepare(cell)
    usual_work = getattr(cell, "work", None)

    def detect(
        observation: np.ndarray, place: np.ndarray
    ) -> tuple[dict[str, Any], list[np.ndarray]]:
        cell.slot = int(place[0, 0])
        if place[1, 0] and hasattr(module, "reset"):
            module.reset(cell)
        answer = list(matrices(module.detect(observation, cell)))
        work = getattr(cell, "work", None)
        # Anything but a number is the script's own, such as a work array.
        if not isinstance(work, numbers.Real):
            return {}, answer
        del cell.work
        if usual_work is not None:
            cell.work = usual_work
        return {"work": repr(float(work))}, answer

    return detect


def load_channel(
    path: str, fields: dict[str, Any]
) -> Callable[[np.ndarray], tuple[dict[str, Any], list[np.ndarray]]]:
    module = import_script(path)
    if not callable(getattr(module, "channel", None)):
        raise WrongAnswer("it defines no function channel(senders, slot, cell, rng)")
    cell = types.SimpleNamespace(**fields)
    gains = np.ones(cell.devices)
    if callable(getattr(module, "gains", None)):
        gains = numeric(module.gains(cell, seeded(cell.seed)), "the gains").copy()
    gains.flags.writeable = False
    cell.gains = gains.ravel()

    def draw(request: np.ndarray) -> tuple[dict[str, Any], list[np.ndarray]]:
        column = request[:, 0].astype(np.int64)
        if len(column) == 3:
            return {}, [folded(gains)]
        slot, seed, cell.seed = column[:3].tolist()
        answer = module.channel(column[3:], slot, cell, seeded(seed))
        channels = numeric(answer, "the channels")
        return {"shape": channels.shape}, [folded(channels)]

    return draw


def seeded(seed: int) -> np.random.Generator:
    """Also seeds NumPy's global generator, which many scripts use by habit."""
    np.random.seed(divmod(seed, 1 << 32))
    return np.random.default_rng(seed)


def numeric(value: Any, name: str) -> np.ndarray:
    array = np.asarray(value)
    if array.dtype.kind not in "biufc":
        raise WrongAnswer(f"it gave {type(value).__name__} for {name}")
    return array


def folded(array: np.ndarray) -> np.ndarray:
    """As a matrix, with all axes after the first side by side."""
    rows = len(array) if array.size and array.ndim else 1
    return array.reshape(rows, array.size // rows, order="F")


def matrices(answer: Any) -> Iterator[np.ndarray]:
    listed = isinstance(answer, (tuple, list))
    paired = listed and len(answer) == 2 and not np.isscalar(answer[0])
    for name, value in zip(["scores", "X"], answer if paired else [answer]):
        if value is None and name == "X":
            continue
        array = numeric(value, name)
        if array.ndim > 2:
            raise WrongAnswer(f"it gave the shape {array.shape} for {name}")
        yield array if array.ndim == 2 else array.reshape(-1, 1)


def describe(error: BaseException, script: str) -> str:
    if isinstance(error, WrongAnswer):
        return str(error)
    frames = error.__traceback__
    while frames and frames.tb_frame.f_code.co_filename.startswith((__file__, "<fro")):
        frames = frames.tb_next
    lines = traceback.format_exception(type(error), error, frames)
    return "\n" + "".join(lines) + advice(error, os.path.dirname(script))


def advice(error: BaseException, folder: str) -> str:
    if isinstance(error, ValueError) and "read-only" in str(error):
        return "cell.A and cell.gains are read-only: change a copy, as cell.A.copy()."
    if isinstance(error, OSError):
        for word in str(error).split():
            name = word.strip("'\",:()")
            if os.path.isfile(os.path.join(folder, name)) and not os.path.exists(name):
                return (
                    f"{name} lies beside the script, but was looked for in"
                    f" {os.getcwd()}. Open pathlib.Path(__file__).parent / {name!r}."
                )
    return ""


def serve() -> None:
    # The pipes get descriptors of their own, so the script cannot read or write them.
    pipe, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    # Ctrl-C is for grantfree, which ends this process itself.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=read_requests, args=[pipe, requests], daemon=True).start()
    files = FileWatcher()
    send(replies, {}, [])
    while True:
        text, arrays = decode(requests.get())
        try:
            if text:
                given = json.loads(text)
                script = given.pop("script")
                load = load_detector if arrays else load_channel
                respond = load(script, given, *arrays)
            fields, answer = ({}, []) if text else respond(*arrays)
        except (Exception, SystemExit) as error:
            fields, answer = {"error": describe(error, script)}, []
        send(replies, {**fields, **files.news()}, answer)


if __name__ == "__main__":
    serve()
