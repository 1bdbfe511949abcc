"""Each function gives the numbers of its command."""

import json

import numpy as np
import pandas as pd
import pytest

import grantfree as gf

CELL = """
cell { devices = 24, pilot-length = 8, antennas = 2, snr-db = 5, channel = rayleigh }
receiver { algorithm = omp, false-alarm = 0.05 }
slots = 60
"""
SCRIPT = "def detect(Y, cell):\n    return abs(cell.A.conj().T @ Y).sum(axis=1)\n"
STUDY = """
study {
  replications = 1, timed = off, figures = []
  grid.cell.snr-db = [5, -5]
  variants {
    OMP {}
    "Mine 1.0" { receiver.algorithm = mine.py }
  }
}
"""


@pytest.fixture
def scenario(tmp_path):
    file = tmp_path / "cell.conf"
    file.write_text(CELL)
    return file


def read(file):
    return pd.read_csv(file, float_precision="round_trip")


@pytest.mark.filterwarnings("ignore:the detector's work")
def test_study_with_a_function_for_the_script(sweep, scenario, command, tmp_path):
    (tmp_path / "mine.py").write_text(SCRIPT)
    scenario.write_text(CELL + STUDY)
    command("study", scenario, "--out", tmp_path / "out")

    mine = {"receiver.algorithm": lambda Y, cell: abs(cell.A.conj().T @ Y).sum(axis=1)}
    study = gf.study(
        sweep,
        grid={"cell.snr-db": np.array([5, -5])},
        variants={"OMP": {}, "Mine 1.0": mine},
    )

    assert set(study.results["receiver.algorithm"].dropna()) == {"lambda"}
    pd.testing.assert_frame_equal(
        study.results.drop(columns="receiver.algorithm"),
        read(tmp_path / "out/results.csv").drop(columns="receiver.algorithm"),
        check_exact=True,
    )


def test_run(cell, scenario, command, tmp_path):
    command("run", scenario, "--set", "clock=virtual", "--out", tmp_path / "out")
    summary = json.loads((tmp_path / "out/summary.json").read_text())

    for settings in [cell, {"include": scenario}]:
        run = gf.run({**settings, "clock": "virtual"})

        assert {**run.summary, "wall_seconds": 0} == {**summary, "wall_seconds": 0}
        assert run.slots.equals(read(tmp_path / "out/slots.csv"))


def test_generate(scenario, command, tmp_path):
    file = tmp_path / "set.npz"
    command("generate", scenario, "--count", 5, "--training", "--out", file)

    data = gf.generate(scenario, count=5, training=True)

    np.testing.assert_equal(data, dict(np.load(file)))
    assert not np.array_equal(data["Y"], gf.generate(scenario, count=5)["Y"])


def test_recover(scenario, command, tmp_path):
    data = gf.generate(scenario, count=20)
    file = tmp_path / "set.npz"
    np.savez(file, **data)
    command(
        *f"recover --matrix {file}:A --observations {file}:Y".split(),
        *["--gains", f"{file}:gains", "--set", "receiver.algorithm=amp"],
        *[f"--{name}={tmp_path / name}.npy" for name in ["out", "scores", "detected"]],
    )

    settings = {
        "receiver.algorithm": "amp",
        "cell.noise-variance": data["noise_variance"],
    }
    found = gf.recover(data["A"], data["Y"], settings, gains=data["gains"])

    assert found.detected.any()
    for name, array in zip(["out", "scores", "detected"], vars(found).values()):
        np.testing.assert_array_equal(array, np.load(tmp_path / f"{name}.npy"))


def test_settings(command):
    printed = command("settings", "snr").splitlines()

    listed = [line.split()[:3] for line in printed if " = " in line[:44]]
    defaults = gf.settings("snr")["default"]
    assert listed == [[key, "=", value] for key, value in defaults.items()] != []
