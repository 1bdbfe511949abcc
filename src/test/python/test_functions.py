"""A function stands for a script, and an array for a matrix file."""

import importlib
import os
import sys
import threading

import numpy as np
import pytest

import grantfree as gf

pytestmark = pytest.mark.filterwarnings("ignore:the detector's work")

A = np.random.default_rng(1).normal(size=(8, 24))
Y = A[:, [3, 17]]


class Mismatch(Exception):
    pass


def scores_of(detector):
    return gf.recover(A, Y, {"receiver.algorithm": detector, "threads": 1}).scores


def matched(Y, cell):
    return abs(cell.A.conj().T @ Y).sum(axis=1)


def missed(study):
    return study.results.query("measure == 'top-k-missed'")["value"].tolist()


class Filter:
    def prepare(self, cell):
        self.filters = cell.A.conj().T

    def detect(self, Y, cell):
        return abs(self.filters @ Y).sum(axis=1)

    def reversed(self, Y, cell):
        return -matched(Y, cell)


def test_objects_and_bound_methods_are_detectors(sweep):
    detectors = [matched, Filter(), Filter().reversed]

    study = gf.study(sweep, grid={"receiver.algorithm": detectors})

    function, instance, method = missed(study)
    assert function == instance < 0.5 < method
    names = study.results["receiver.algorithm"].unique().tolist()
    assert names == ["matched", "Filter", "reversed"]


def test_a_pytorch_module_gets_tensors_and_no_dropout():
    torch = pytest.importorskip("torch")
    layers = [torch.nn.Flatten(0), torch.nn.Dropout(), torch.nn.Linear(8, 24)]
    network = torch.nn.Sequential(*layers)

    scores = scores_of(network)

    assert network.training
    weight, bias = (p.detach().numpy() for p in network.parameters())
    plain = scores_of(lambda Y: weight @ Y[:, 0] + bias)
    np.testing.assert_allclose(scores, plain, atol=1e-5)


def test_it_runs_in_the_callers_interpreter_and_may_print(capsys):
    def detect(Y, cell):
        if not hasattr(cell, "seen"):
            cell.seen = True
            print(sys.prefix)
        return matched(Y, cell)

    assert scores_of(detect).argmax(axis=0).tolist() == [3, 17]
    assert f"detect: {os.path.abspath(sys.prefix)}\n" in capsys.readouterr().err


def test_changed_weights_in_a_module_never_get_old_results(
    sweep, tmp_path, monkeypatch
):
    (tmp_path / "my_model.py").write_text(
        "sign = 1\n"
        "def detect(Y, cell):\n"
        "    return sign * abs(cell.A.conj().T @ Y).sum(axis=1)\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    model = importlib.import_module("my_model")
    variants = {"Mine": {"receiver.algorithm": model.detect}, "OMP": {}}
    sweep["study.figures"] = []

    def trials():
        study = gf.study(sweep, variants=variants, out=tmp_path / "out")
        files = (tmp_path / "out/units").rglob("*.json")
        return missed(study)[0], {(file, file.stat().st_mtime_ns) for file in files}

    first, stored = trials()
    assert trials() == (first, stored)
    model.sign = -1
    changed, stored_now = trials()

    assert first < 0.5 < changed
    assert len(stored) == 2 and len(stored & stored_now) == 1
    assert (tmp_path / "out/report.html").exists()


def test_a_detectors_exception_comes_back_with_its_traceback(sweep):
    def detect(Y, cell):
        raise Mismatch(Y.shape)

    with pytest.raises(Mismatch) as raised:
        gf.study({**sweep, "receiver.algorithm": detect})

    assert raised.value.args == ((8, 2),)
    assert "in detect\n    raise Mismatch(Y.shape)" in str(raised.value.__cause__)


def test_a_wrong_answer_names_the_function():
    with pytest.raises(ValueError, match="^the detector lambda gave 3 scores for 24"):
        scores_of(lambda Y: np.ones(3))


def test_what_cannot_be_copied_is_named():
    lock = threading.Lock()

    with pytest.raises(ValueError, match="lambda cannot be copied.*lock"):
        scores_of(lambda Y: lock.locked())


def test_a_function_is_a_channel(cell):
    phase = 1j

    def channel(senders, slot, cell, rng):
        return np.full((len(senders), cell.antennas), phase)

    data = gf.generate({"cell": {**cell["cell"], "channel": channel}}, count=20)

    assert data["active"].any()
    np.testing.assert_allclose(data["X"][:, 0], phase * data["active"], atol=1e-6)


def test_arrays_are_pilots_and_channels():
    pilots = np.sign(A)
    channels = np.exp(1j * np.arange(24 * 2).reshape(24, 2))

    data = gf.generate(
        {"cell": {"pilot-file": pilots, "channel-file": channels}}, count=20
    )

    np.testing.assert_array_equal(data["A"], pilots)
    sent = data["X"].transpose(0, 2, 1)[data["active"] == 1]
    assert len(sent) > 0
    np.testing.assert_allclose(sent[:, 1] / sent[:, 0], np.exp(1j), atol=1e-5)
