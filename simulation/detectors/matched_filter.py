"""The matched filter, as a detector of your own.

./grantfree run --set receiver.algorithm=simulation/detectors/matched_filter.py
"""

import numpy as np


def prepare(cell):
    cell.filters = cell.A.conj().T / np.linalg.norm(cell.A, axis=0)[:, None]
    cell.product = cell.A.size * (4 if np.iscomplexobj(cell.A) else 1)


def detect(Y, cell):
    cell.work = cell.product * Y.shape[1]  # real multiply-adds
    return np.sum(np.abs(cell.filters @ Y) ** 2, axis=1)
