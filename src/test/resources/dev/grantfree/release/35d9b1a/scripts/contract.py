"""Checks all that a script is given against a data set, and answers with its truth.

A study tests on the slots of the data set, and each gets another form of answer. Any
other slot serves the calibration. Its scores lie halfway between those of senders and
of silent devices, so the study's figures do not depend on the calibration's slots.
"""

from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose, assert_equal


def check_array(given, expected):
    assert isinstance(given, np.ndarray), type(given)
    assert_equal((given.shape, given.dtype), (expected.shape, expected.dtype))
    assert_allclose(given, expected, rtol=1e-5, atol=1e-6 * abs(expected).max())


def prepare(cell):
    options = cell.options
    assert isinstance(options, dict)
    kinds = {"whole": 3, "real": 0.5, "flag": True, "list": [1, 2], "two-words": "a b"}
    assert_equal(options["kinds"], kinds)
    for key, value in kinds.items():
        assert isinstance(options["kinds"][key], type(value)), key

    data = dict(np.load(Path(__file__).parents[1] / "data" / f"{options['data']}.npz"))
    expected = options["expected"]
    gains = data["gains"].squeeze()
    if expected["mean_gain"]:
        gains = np.full_like(gains, gains.mean())
    check_array(cell.A, data["A"])
    check_array(cell.gains, gains)
    noise_variance = expected.get("noise_variance", data["noise_variance"].item())
    assert_allclose(cell.noise_variance, noise_variance, rtol=1e-5)
    assert_allclose(cell.activity, expected["activity"], rtol=1e-5)
    for name in "access_points", "max_delay":
        assert isinstance(getattr(cell, name), int), name
        assert_equal(getattr(cell, name), expected[name])

    # What prepare keeps in the cell must reach detect.
    count = data["active"].shape[1]
    cell.received = data["Y"].reshape(len(data["Y"]), -1, count)
    cell.sent = data["X"].reshape(len(data["X"]), -1, count)


def detect(Y, cell):
    assert (Y.shape, Y.dtype) == (cell.received.shape[:2], cell.A.dtype)
    distances = np.linalg.norm(cell.received - Y[:, :, None], axis=(0, 1))
    slot = distances.argmin()
    if distances[slot] > 1e-4 * np.linalg.norm(Y):
        return np.full(cell.A.shape[1], 0.5), np.zeros_like(cell.sent[:, :, 0])

    # Each slot's X has an error of its own, so the NMSE shows if one is ignored.
    X = cell.sent[:, :, slot] * (0.9 - 0.1 * slot)
    scores = 1.0 * X.any(axis=1)
    of_devices = scores.reshape(-1, cell.max_delay + 1).max(axis=1)
    forms = cell.options["answers"]
    return {
        "scores": scores,
        "with-x": (scores, X),
        "empty-x": (scores, None),
        "vector-x": (scores, X[:, 0]),
        "row": scores[None, :],
        "column": scores[:, None],
        "list": scores.tolist(),
        "logical": scores > 0,
        "negative": scores - 2,
        "devices": of_devices,
        "devices-with-x": (of_devices, X),
    }[forms[slot % len(forms)]]
