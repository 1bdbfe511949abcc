import numpy as np


def of_rows(matrix):
    return np.linalg.norm(matrix, axis=1)
