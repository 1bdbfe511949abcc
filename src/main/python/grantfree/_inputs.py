"""Spells Python's settings for Java, with functions and arrays as temporary files."""

from __future__ import annotations

import datetime
import json
import math
import os
import re
import shutil
import tempfile
from pathlib import Path
from typing import Any, Iterable, Iterator, Mapping, Union

import numpy as np
from numpy.typing import NDArray

from . import _functions
from ._bridge import scratch
from ._script import without_tensors

FilePath = Union[str, "os.PathLike[str]"]
Settings = Union[Mapping[str, Any], FilePath, None]
Key = tuple[str, ...]

SCRIPT_KEYS = {("receiver", "algorithm"), ("cell", "channel")}
MATRIX_KEYS = {("cell", "pilot-file"), ("cell", "channel-file")}


def split(settings: Settings) -> tuple[str | None, dict[str, Any]]:
    """The file or example that the settings start from, and their own keys."""
    if isinstance(settings, (str, os.PathLike)):
        settings = {"include": settings}
    if not isinstance(settings, (Mapping, type(None))):
        raise TypeError(
            "settings must be a dict, a file or an example's name,"
            f" but is of type {type(settings).__name__}."
        )
    own = dict(settings or {})
    file = own.pop("include", None)
    return (None if file is None else os.path.expanduser(file)), own


class Inputs:
    """The temporary folder of one call."""

    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(dir=scratch()))
        self.caveats: list[str] = []
        self._labels: dict[Path, str] = {}
        self._saved: dict[int, tuple[Any, Path]] = {}

    def __enter__(self) -> Inputs:
        return self

    def __exit__(self, *error: object) -> None:
        self.delete()

    def delete(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    def arguments(self, settings: Settings) -> list[str]:
        """The end of a command line: each ``--set``, and then the scenario."""
        file, own = split(settings)
        words = [f"--set={'.'.join(key)}={text}" for key, text in self._leaves(own, ())]
        return words if file is None else [*words, "--", file]

    def text(self, block: Mapping[str, Any], above: Key = ()) -> str:
        """A line for each key, as Java orders grids and variants by their lines."""
        return "".join(
            f"{'.'.join(map(json.dumps, key[len(above) :]))} = {text}\n"
            for key, text in self._leaves(block, above)
        )

    def matrix(self, name: str, value: Any) -> str:
        """The name of a matrix file, which is written if the value is an array."""
        if isinstance(value, (str, os.PathLike)):
            return os.fspath(value)
        array = _array(value)
        if array.dtype.kind not in "biufc":
            raise ValueError(f"{name} must be an array of numbers.")
        file = self._new_file(name, ".npy")
        np.save(file, array)
        return str(file)

    def reword(self, text: str) -> str:
        """Puts the caller's names in place of temporary files and of options."""
        for file, label in sorted(self._labels.items(), key=lambda e: -len(e[1])):
            text = text.replace(str(file), label).replace(file.name, label)
        text = re.sub(r"^(--set|settings, line \d+): ", "", text)
        return re.sub(r"--set |--(?=(out|count|gains)\b)", "", text)

    def raise_functions_error(self) -> None:
        for file, label in self._labels.items():
            _functions.raise_error_of(file, label)

    def _leaves(
        self, block: Mapping[str, Any], above: Key
    ) -> Iterator[tuple[Key, str]]:
        for name, value in block.items():
            # A variant's name may have dots.
            whole = above == ("study", "variants")
            key = above + tuple([str(name)] if whole else str(name).split("."))
            if isinstance(value, Mapping) and value:
                yield from self._leaves(value, key)
            else:
                yield key, self._spell(key, value)

    def _spell(self, key: Key, value: Any) -> str:
        if isinstance(value, Mapping):
            return "{\n" + self.text(value, key) + "}"
        if isinstance(value, os.PathLike):
            value = os.fspath(value)
        if isinstance(value, datetime.timedelta):
            value = f"{value // datetime.timedelta(microseconds=1)}us"
        if isinstance(value, float) and not math.isfinite(value):
            value = str(value)
        if value is None or isinstance(value, (str, int, float)):
            return json.dumps(value)
        if _functions.stands_for_script(value):
            if key[-2:] not in SCRIPT_KEYS:
                raise ValueError(
                    f"{'.'.join(key)} is a function, but only receiver.algorithm and"
                    " cell.channel take one."
                )
            return json.dumps(str(self._script(value)))
        if hasattr(value, "__array__") or hasattr(value, "toarray"):
            return self._spell_array(key, _array(value))
        if isinstance(value, Iterable) and not isinstance(value, (set, bytes)):
            return "[" + ", ".join(self._spell(key, item) for item in value) + "]"
        raise ValueError(f"{'.'.join(key)} cannot be of type {type(value).__name__}.")

    def _spell_array(self, key: Key, array: NDArray[Any]) -> str:
        if key[-2:] in MATRIX_KEYS:
            return json.dumps(self.matrix("array", array))
        if array.ndim > 1 and not any(name.endswith("options") for name in key):
            raise ValueError(
                f"{'.'.join(key)} is a matrix, but only cell.pilot-file and"
                " cell.channel-file take one."
            )
        # A data set holds its noise variance as an array.
        single = key[-1] == "noise-variance" and array.size == 1
        return self._spell(key, array.item() if single else array.tolist())

    def _script(self, function: Any) -> Path:
        if id(function) not in self._saved:
            # With a dot in its name, the script cannot hide a module of the user's.
            file = self._new_file(_functions.name_of(function), ".function.py")
            self.caveats += _functions.save(function, file)
            self._saved[id(function)] = function, file
        return self._saved[id(function)][1]

    def _new_file(self, name: str, ending: str) -> Path:
        """Names repeat from call to call, so that a study can resume."""
        taken = {label.lower() for label in self._labels.values()}
        label, number = name, 1
        while label.lower() in taken:
            number += 1
            label = f"{name}-{number}"
        file = self.folder / (label + ending)
        self._labels[file] = label
        return file


def _array(value: Any) -> NDArray[Any]:
    """Also takes PyTorch's tensors and SciPy's sparse matrices."""
    if hasattr(value, "toarray"):
        return np.asarray(value.toarray())
    return np.asarray(without_tensors(value))
