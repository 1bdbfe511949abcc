"""Simulates grant-free massive access: studies, runs, data sets and recovery.

Java checks the settings and does the work. Settings are a dict, nested or with dotted
keys, a scenario file, or the name of a shipped example. A dict may start from a file
or an example under the key "include". A function may stand for a script, and an array
for a matrix file.

Only the names in ``__all__`` are stable.
"""

from ._arrays import Recovery, generate, recover
from ._run import Run, run
from ._settings import settings
from ._study import Study, study

__all__ = [
    "Recovery",
    "Run",
    "Study",
    "generate",
    "recover",
    "run",
    "settings",
    "study",
]
