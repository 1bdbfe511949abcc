"""Runs a user's detector for grantfree. Message.java has the layout of what passes."""

import importlib.util
import json
import os
import signal
import struct
import sys
import threading
import time
import traceback
import types

# The pipes get descriptors of their own, so the script cannot read or write them.
requests = os.fdopen(os.dup(0), "rb")
replies = os.fdopen(os.dup(1), "wb")
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
os.dup2(2, 1)

try:
    import numpy as np
except ImportError:
    sys.exit("it has no NumPy")


class WrongAnswer(Exception):
    """A mistake that needs no traceback."""


def receive():
    head = requests.read(4)
    if len(head) < 4:
        sys.exit()
    body = requests.read(struct.unpack("<i", head)[0])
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


def send(text, arrays):
    words = text.encode(errors="replace")
    body = [struct.pack("<i", len(words)), words]
    for array in arrays:
        planes = [array.real, array.imag] if np.iscomplexobj(array) else [array]
        body.append(struct.pack("<3i", *array.shape, len(planes)))
        body += [plane.astype("<f8").tobytes("F") for plane in planes]
    replies.write(struct.pack("<i", sum(map(len, body))) + b"".join(body))
    replies.flush()


def load(text, pilots, gains):
    fields = json.loads(text)
    path = fields.pop("script")
    sys.path[0] = os.path.dirname(path)
    # What the script's own modules kept of the last cell must go too.
    for name, module in list(sys.modules.items()):
        if os.path.dirname(getattr(module, "__file__", None) or "") == sys.path[0]:
            del sys.modules[name]
    spec = importlib.util.spec_from_file_location("detector", path)
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    if not callable(getattr(module, "detect", None)):
        raise WrongAnswer("it defines no function detect(Y, cell)")
    pilots.flags.writeable = gains.flags.writeable = False
    gains = gains[:, 0] if fields["access_points"] == 1 else gains
    cell = types.SimpleNamespace(A=pilots, gains=gains, **fields)
    if hasattr(module, "prepare"):
        module.prepare(cell)
    return lambda observation: module.detect(observation, cell)


def matrices(answer):
    paired = isinstance(answer, tuple) and len(answer) == 2
    for name, value in zip(["scores", "X"], answer if paired else [answer]):
        if value is None and name == "X":
            continue
        array = np.asarray(value)
        if array.dtype.kind not in "biufc":
            raise WrongAnswer(f"it gave {type(value).__name__} for {name}")
        if array.ndim > 2:
            raise WrongAnswer(f"it gave the shape {array.shape} for {name}")
        yield array if array.ndim == 2 else array.reshape(-1, 1)


def describe(error):
    if isinstance(error, WrongAnswer):
        return str(error)
    frames = error.__traceback__
    while frames and frames.tb_frame.f_code.co_filename.startswith((__file__, "<fro")):
        frames = frames.tb_next
    return "\n" + "".join(traceback.format_exception(type(error), error, frames))


def end_with_parent(parent):
    """A script that hangs never sees the pipe close."""
    while os.getppid() == parent:
        time.sleep(1)
    os._exit(1)


def main():
    # Ctrl-C is for grantfree, which still needs answers while it winds down.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, args=[os.getppid()], daemon=True).start()
    send("", [])
    while True:
        text, arrays = receive()
        try:
            if text:
                detect = load(text, *arrays)
            answer = [] if text else list(matrices(detect(*arrays)))
        except (Exception, SystemExit) as error:
            send(describe(error), [])
        else:
            send("", answer)


main()
