"""Saves a function as a script that Java can run, and brings back its exception."""

from __future__ import annotations

import hashlib
import inspect
import os
import pickle
import re
import site
import sys
import sysconfig
import threading
from pathlib import Path
from types import ModuleType
from typing import Any

import cloudpickle

from . import _script

# cloudpickle has one list of the modules that it copies, for all threads.
_pickling = threading.Lock()


class FunctionTraceback(Exception):
    """Shows where a function failed in the process that ran it."""


def stands_for_script(value: Any) -> bool:
    return callable(value) or any(_script.method(value, name) for name in _script.JOBS)


def name_of(function: Any) -> str:
    inner = getattr(function, "func", function)
    name = getattr(inner, "__name__", type(inner).__name__)
    return re.sub(r"\W", "", name, flags=re.ASCII) or "function"


def save(function: Any, script: Path) -> list[str]:
    """Writes the script with the function's present state, and returns any warnings."""
    if inspect.isclass(function):
        raise ValueError(f"{name_of(function)} is a class; give an instance of it.")
    caveats = []
    try:
        state = _pickled(function, _users_modules())
    except Exception as cause:
        try:
            state = _pickled(function, [])
        except Exception as error:
            raise ValueError(
                f"{name_of(function)} cannot be copied to the processes that run it"
                f" ({error}). Make that object in the function, or in prepare(cell)."
            ) from error
        caveats.append(
            f"The modules of {name_of(function)} cannot be copied ({cause}), so they"
            " are imported from their files, without changes made in memory."
        )
    state = pickle.dumps([os.path.abspath(entry) for entry in sys.path]) + state
    Path(f"{script}-state").write_bytes(state)
    # With the digest, the script changes whenever the state does.
    ending = f"\n\nglobals().update(load())  # {hashlib.sha256(state).hexdigest()}\n"
    script.write_bytes(Path(_script.__file__).read_bytes() + ending.encode())
    return caveats


def raise_error_of(script: Path, label: str) -> None:
    """Raises what the function raised, if it did and that can be rebuilt here."""
    try:
        error, traceback = pickle.loads(Path(f"{script}-error").read_bytes())
    except Exception:
        return  # Java's message has the traceback as text.
    raise error from FunctionTraceback(f"in {label}\n" + "".join(traceback.format()))


def _pickled(function: Any, copied: list[ModuleType]) -> bytes:
    with _pickling:
        registered = cloudpickle.cloudpickle.list_registry_pickle_by_value()
        added = {module for module in copied if module.__name__ not in registered}
        for module in added:
            cloudpickle.register_pickle_by_value(module)
        try:
            return bytes(cloudpickle.dumps(function))
        finally:
            for module in added:
                cloudpickle.unregister_pickle_by_value(module)


def _users_modules() -> list[ModuleType]:
    """Packages of plain Python that are not installed.

    They are copied as they are in memory, where code and weights may differ from disk.
    """
    installed = (
        sysconfig.get_path("stdlib"),
        site.getusersitepackages(),
        *site.getsitepackages(),
    )
    own, foreign = [], {"__main__", __package__, "cloudpickle"}
    for name, module in list(sys.modules.items()):
        # A lazy module would load itself on an ordinary look at its attributes.
        file = inspect.getattr_static(module, "__file__", None)
        if not isinstance(file, str):
            continue
        elsewhere = file.startswith(installed) or re.search(
            "(site|dist)-packages", file
        )
        if elsewhere or not file.endswith(".py"):
            foreign.add(name.partition(".")[0])
        elif module.__name__ == name:
            own.append(module)
    return [module for module in own if module.__name__.split(".")[0] not in foreign]
