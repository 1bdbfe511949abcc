"""What holds for the installed wheel, and for what the manual shows."""

import re
from pathlib import Path

import matplotlib
import pytest

import grantfree as gf

CHECKOUT = Path(__file__).parents[3]
HOME = Path(gf.__file__).parent / "_home"

only_in_a_wheel = pytest.mark.skipif(not HOME.exists(), reason="It needs the wheel")


@only_in_a_wheel
def test_the_wheel_is_small_and_has_the_licences():
    size = sum(file.stat().st_size for file in HOME.parent.rglob("*"))

    assert size < 100e6
    assert "JFreeChart" in (HOME / "licences/THIRD-PARTY.txt").read_text()


@only_in_a_wheel
def test_what_needs_native_code_says_so(sweep, capsys):
    reference = {"receiver.algorithm": "ista", "receiver.kernel": "reference"}

    with pytest.raises(ValueError, match="need ND4J's native code"):
        gf.study({**sweep, **reference})

    assert "\tat " not in capsys.readouterr().err


def test_the_readmes_five_lines_run(monkeypatch):
    matplotlib.use("agg")
    study, brief = gf.study, {"study.replications": 1, "study.timed": False}
    monkeypatch.setattr(gf, "study", lambda cell, **rest: study(cell | brief, **rest))
    readme = (CHECKOUT / "README.md").read_text(encoding="utf-8")
    names = {}

    with pytest.warns(UserWarning, match="work is not known"):
        exec(re.search("```python\n(.*?)```", readme, re.DOTALL)[1], names)

    assert names["study"].results["value"].notna().any()


def test_the_notebook_trains_a_network_that_nears_the_bound(tmp_path, monkeypatch):
    nbformat = pytest.importorskip("nbformat")
    nbclient = pytest.importorskip("nbclient")
    # The system's own kernel may name another Python.
    pytest.importorskip("ipykernel.kernelspec").install(prefix=str(tmp_path))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "share/jupyter"))
    notebook = nbformat.read(CHECKOUT / "docs/learned-detector.ipynb", as_version=4)
    checks = f"""
assert gf.__file__ == {gf.__file__!r}
missed = study.results.query("measure == 'missed-at-false-alarm'")
mean = missed.groupby("variant")["value"].mean()
assert 0 < mean["Genie"] < mean["Network"] < 2 * mean["DU-PSISTA"], mean
assert run.summary["on_time"] == 1 and 0.5 < run.summary["latency_p99_ms"] < 2
"""
    notebook.cells.append(nbformat.v4.new_code_cell(checks))

    nbclient.execute(notebook)

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert not any("Warning" in output.get("text", "") for output in outputs)
