"""Data sets, and recovery from the caller's own matrices."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._inputs import FilePath, Inputs, Settings, split
from ._job import Job


def generate(
    settings: Settings = None,
    count: int = 1000,
    training: bool = False,
    *,
    sequence: bool = False,
) -> dict[str, NDArray[Any]]:
    """A data set of ``count`` slots: A, Y, X, active, gains and noise_variance.

    The slots are those that a study tests on. To train on others, set ``training``.
    With ``sequence`` they follow each other, with the scenario's traffic and fading.

    >>> import grantfree as gf
    >>> cell = {"devices": 40, "pilot-length": 16, "antennas": 4, "channel": "rayleigh"}
    >>> data = gf.generate({"cell": cell}, count=100, training=True)
    >>> data["A"].shape, data["Y"].shape, data["active"].shape
    ((16, 40), (16, 4, 100), (40, 100))
    """
    with Inputs() as inputs:
        file = inputs.folder / "data.npz"
        words = ["generate", f"--count={count}", f"--out={file}"]
        words += ["--training"] if training else []
        words += ["--sequence"] if sequence else []
        Job({"command": words + inputs.arguments(settings)}, inputs).finish()
        with np.load(file) as arrays:
            return dict(arrays)


@dataclass(frozen=True, eq=False, repr=False)
class Recovery:
    """What ``recover`` found.

    Attributes:
        X: The estimate, shaped like Y but with a row for each column of A. None if the
            algorithm only detects.
        scores: Devices by observations, and larger for a likelier sender.
        detected: Devices by observations, and True for each detected sender.
    """

    X: NDArray[Any] | None
    scores: NDArray[Any]
    detected: NDArray[Any]

    def __repr__(self) -> str:
        arrays = {name: a.shape for name, a in vars(self).items() if a is not None}
        return f"<Recovery with {self.detected.sum()} detections; shapes {arrays}>"


def recover(
    A: ArrayLike | FilePath,
    Y: ArrayLike | FilePath,
    settings: Mapping[str, Any] | None = None,
    gains: ArrayLike | FilePath | None = None,
) -> Recovery:
    """Recovers the sparse X in Y = A X + W.

    A is m x n, and Y is m x count or m x antennas x count. With ``gains``, the variance
    of each device's entries of X, it runs the receiver that a study would.

    >>> import grantfree as gf, numpy as np
    >>> A = np.random.default_rng(1).normal(size=(16, 40))
    >>> found = gf.recover(A, 2 * A[:, [7]] - A[:, [30]], {"receiver.algorithm": "omp"})
    >>> np.flatnonzero(found.detected).tolist()
    [7, 30]
    """
    if split(settings)[0] is not None:
        raise ValueError(
            "recover takes no scenario, as A and Y are the cell: give a dict."
        )
    with Inputs() as inputs:
        signal, scores, detected = (inputs.folder / f"{i}.npy" for i in range(3))
        words = [
            "recover",
            f"--matrix={inputs.matrix('A', A)}",
            f"--observations={inputs.matrix('Y', Y)}",
            f"--out={signal}",
            f"--scores={scores}",
            f"--detected={detected}",
        ]
        if gains is not None:
            words.append(f"--gains={inputs.matrix('gains', gains)}")
        job = Job({"command": words + inputs.arguments(settings)}, inputs)
        outcome = job.finish()
        if outcome["failed"]:
            job.warn(f"{outcome['failed']} recoveries failed, and gave zeros.")
        return Recovery(
            np.load(signal) if outcome["hasSignal"] else None,
            np.load(scores),
            np.load(detected) != 0,
        )
