"""The matched filter, as a detector of your own.

./grantfree run --set receiver.algorithm=simulation/detectors/matched_filter.py
"""

import numpy as np


def prepare(cell):
    cell.filters = cell.A.conj().T / np.linalg.norm(cell.A, axis=0)[:, None]


def detect(Y, cell):
    return np.sum(np.abs(cell.filters @ Y) ** 2, axis=1)
