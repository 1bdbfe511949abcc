"""A stored study holds a digest of this file and norms.py: never change them."""

import norms


def detect(Y, cell):
    return norms.of_rows(cell.A.conj().T @ Y) ** cell.options["exponent"]
