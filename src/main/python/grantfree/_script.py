"""The script that stands for a function. A copy of it runs in each of Java's workers.

It imports nothing of the package, so that a worker starts quickly.
"""

from __future__ import annotations

import contextlib
import inspect
import os
import pickle
import sys
import traceback
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

JOBS = ("detect", "channel")
HOOKS = ("prepare", "reset", "gains")


def load() -> dict[str, Callable[..., Any]]:
    """The functions that a script would define, by name."""
    with open(__file__ + "-state", "rb") as state:
        sys.path[:] = pickle.load(state)
        given = pickle.load(state)
    if is_network(given):
        given.eval()
    functions = {name: method(given, name) for name in JOBS + HOOKS}
    if callable(given):
        functions["detect"] = functions["detect"] or as_detector(given)
        functions["channel"] = functions["channel"] or given
    return {name: reporting(found) for name, found in functions.items() if found}


def method(owner: Any, name: str) -> Any:
    """None for an attribute that is no function, such as a network's layer."""
    found = getattr(owner, name, None)
    return found if inspect.isroutine(found) else None


def is_network(value: Any) -> bool:
    torch = sys.modules.get("torch")
    return torch is not None and isinstance(value, torch.nn.Module)


def as_detector(given: Any) -> Callable[..., Any]:
    network = is_network(given)
    count = 2 if takes_cell(given.forward if network else given) else 1

    def detect(observation: NDArray[Any], cell: Any) -> Any:
        if not network:
            return given(*(observation, cell)[:count])
        with sys.modules["torch"].no_grad():
            return given(*(tensor_for(given, observation), cell)[:count])

    return detect


def takes_cell(function: Callable[..., Any]) -> bool:
    """A second parameter with a default is the function's own, unless it is cell."""
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except ValueError:
        return True
    return any(p.kind is p.VAR_POSITIONAL for p in parameters) or any(
        p.kind is not p.VAR_KEYWORD and (p.default is p.empty or p.name == "cell")
        for p in parameters[1:2]
    )


def tensor_for(network: Any, array: NDArray[Any]) -> Any:
    """On the network's device, and in its precision."""
    torch = sys.modules["torch"]
    held = [*network.parameters(), *network.buffers()]
    if not any(tensor.dtype in (torch.float64, torch.complex128) for tensor in held):
        array = array.astype(np.complex64 if np.iscomplexobj(array) else np.float32)
    device = held[0].device if held else None
    return torch.as_tensor(np.ascontiguousarray(array), device=device)


def without_tensors(value: Any) -> Any:
    torch = sys.modules.get("torch")
    if torch is not None and isinstance(value, torch.Tensor):
        return value.detach().cpu().resolve_conj().resolve_neg().numpy()
    if torch is not None and isinstance(value, (tuple, list)):
        return [without_tensors(item) for item in value]
    return value


def reporting(function: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        try:
            return without_tensors(function(*arguments))
        except Exception as error:
            # Java reports an exception that cannot be saved, as text.
            with contextlib.suppress(Exception):
                save_error(error)
            raise

    return call


def save_error(error: Exception) -> None:
    import cloudpickle

    frames = error.__traceback__
    while frames and frames.tb_frame.f_code.co_filename == __file__:
        frames = frames.tb_next
    # Only the caller has the lines of a notebook's cells.
    trace = traceback.TracebackException(type(error), error, frames, lookup_lines=False)
    draft = f"{__file__}-{os.getpid()}"
    with open(draft, "wb") as file:
        cloudpickle.dump((error, trace), file)
    os.replace(draft, __file__ + "-error")
