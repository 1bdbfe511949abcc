import os
import subprocess
import sys

import pytest

# These runs are too short to gain from the JIT's last tier, which takes much time. The
# Vector API is slow without that tier, and the second option chooses plain loops.
os.environ.setdefault(
    "JAVA_OPTS", "-XX:TieredStopAtLevel=1 -XX:-UseFMA -XX:+UseSerialGC -Xms64m"
)


@pytest.fixture(scope="session", autouse=True)
def cache(tmp_path_factory):
    """Keeps models and the class archive out of the user's own cache."""
    folder = tmp_path_factory.mktemp("cache")
    os.environ["GRANTFREE_CACHE"] = str(folder)
    return folder


@pytest.fixture
def cell():
    """A small cell with a receiver that needs no training."""
    return {
        "cell": {"devices": 24, "pilot-length": 8, "antennas": 2, "snr-db": 5},
        "cell.channel": "rayleigh",
        "receiver": {"algorithm": "omp", "false-alarm": 0.05},
        "slots": 60,
    }


@pytest.fixture
def sweep(cell):
    return {**cell, "study.replications": 1, "study.timed": False}


@pytest.fixture
def command():
    """Runs the grantfree command, and returns what it prints."""

    def run(*words):
        line = [sys.executable, "-m", "grantfree", *map(str, words)]
        return subprocess.run(line, check=True, capture_output=True, text=True).stdout

    return run
