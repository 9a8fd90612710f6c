"""Tests of submit, which .ci/slurm runs against its Slurm."""

import functools
import json
import os
import re
import subprocess
import sys
import time
import warnings
from pathlib import Path

import networkx as nx
import pytest

import hyperc

LONG = {"n": 500, "realizations": 10**6, "no_report": True}


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def eventually(holds):
    deadline = time.monotonic() + 120
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def slurm(*words):
    return subprocess.run(words, check=True, capture_output=True, text=True).stdout.strip()


def states(job):
    status = job.status()
    return status.state, status.job_state, status.in_queue


def incomplete(folder):
    with pytest.warns(UserWarning, match="incomplete"):
        return hyperc.load(folder)


def table_bytes(folder):
    return {path.name: path.read_bytes() for path in Path(folder).glob("*.parquet")}


def ring(seed, shortcuts):
    return nx.relabel_nodes(nx.newman_watts_strogatz_graph(60, 4, shortcuts, seed=seed), lambda i: (i, "x"))


@pytest.mark.parametrize(
    "where", [{"slurm_nodes": 2, "slurm_cores": 1, "slurm_listen": "127.0.0.1:0"}, {"slurm_array": 2}]
)
def test_a_generators_study_has_the_bytes_of_a_local_run(where):
    study = {"generator": ring, "grid": {"shortcuts": [0, 0.2]}, "a": [0.1, 1], "no_report": True}
    with warnings.catch_warnings(action="error"):
        for realizations in (6, 8):  # the second submission extends the first
            job = hyperc.submit("slurm", **study, realizations=realizations, output="far", slurm_time=10, **where)
            far, near = job.wait(120), hyperc.run(**study, realizations=realizations, output="near")
            assert table_bytes(far) == table_bytes(near) != {}
            assert far.realizations.equals(near.realizations)
            assert states(hyperc.Job("far")) == ("finished", "completed", False)


def test_the_recipe_from_a_laptop_to_slurm_and_back(tmp_path, monkeypatch):
    page = (Path(__file__).parents[1] / "docs/recipes/slurm.md").read_text("utf-8")
    there, submit, back, notebook = re.findall(r"^```(?:shell|py)\n(.*?)^```", page, re.DOTALL | re.MULTILINE)
    laptop, cluster = tmp_path / "laptop", tmp_path / "cluster"
    on_loopback = f'''hyperc() {{
        [[ $1 != submit ]] || set -- "$@" --cores 1 --listen 127.0.0.1:0
        "{sys.executable}" -m hyperc "$@"
    }}\n'''
    laptop.mkdir()
    cluster.mkdir()
    for folder, lines in [(laptop, there), (cluster, submit), (laptop, back)]:
        environment = os.environ | {"CLUSTER": str(cluster)}
        subprocess.run(["bash", "-ec", on_loopback + lines], cwd=folder, env=environment, check=True, timeout=180)
    near = hyperc.run(laptop / "scan", output="near", no_report=True)
    assert set(near.summary["count"]) == {200}
    assert table_bytes(laptop / "scan") == table_bytes(near)

    monkeypatch.chdir(cluster)
    monkeypatch.setattr(hyperc, "submit", functools.partial(hyperc.submit, slurm_cores=1, slurm_listen="127.0.0.1:0"))
    names = {}
    exec(notebook, names)
    assert set(names["scan"].summary["count"]) == {300}


def test_a_pending_job_that_is_cancelled():
    job = hyperc.submit("slurm", **LONG, output="out", slurm_options=["--begin=now+1hour"])
    assert states(job) == ("submitted", "pending", True)
    eventually(lambda: job.status().reason == "BeginTime")
    with pytest.raises(TimeoutError, match="pending"):
        job.wait(0.1)
    with pytest.raises(ValueError, match="in the queue already"):
        hyperc.submit("slurm", **LONG, output="out")
    slurm("scancel", job.status().job_id)
    assert states(job) == ("cancelled", "cancelled", False)
    assert "cancelled, incomplete" in slurm(sys.executable, "-m", "hyperc", "status", "out")
    with pytest.raises(RuntimeError, match="is cancelled"):
        job.wait()


@pytest.mark.parametrize("fault", [{"slurm_program": "absent"}, {"slurm_options": "--output=/absent/log"}])
def test_a_job_that_fails_at_its_start(fault):
    job = hyperc.submit("slurm", **LONG, output="out", slurm_cores=1, **fault)
    with pytest.raises(RuntimeError, match="ended before it took up the run"):
        job.wait(120)
    assert states(job) == ("failed", "failed", False)


def test_a_job_that_is_requeued_and_then_cancelled_as_it_runs():
    job = hyperc.submit("slurm", **LONG, output="out", slurm_cores=1)
    eventually(lambda: job.status().done > 0)
    assert states(job) == ("running", "running", True)
    slurm("scontrol", "requeue", job.status().job_id)
    eventually(lambda: job.status().job_state == "pending")
    assert states(job) == ("requeued", "pending", True)
    before = job.status().done
    assert len(incomplete(job).realizations) == 2 * before
    eventually(lambda: job.status().done > before)
    status = job.cancel()
    assert (status.state, status.job_state, status.in_queue) == ("interrupted", "cancelled", False)
    assert len(incomplete(job).realizations) == 2 * status.done


@pytest.mark.parametrize("by", ["cancel", "scancel"])
def test_a_cancelled_array_gives_what_its_shards_have(by):
    job = hyperc.submit("slurm", **LONG, output="out", format="csv", slurm_array=2)
    shards = [Path("out/shards", index, "manifest.json") for index in "01"]
    eventually(lambda: all(path.exists() and json.loads(path.read_bytes())["done"] > 0 for path in shards))
    assert states(job) == ("running", "running", True)
    if by == "cancel":
        assert job.cancel().done > 0
    else:
        slurm("scancel", *reversed(json.loads(Path("out/slurm.json").read_bytes())["ids"]))
        eventually(lambda: not job.status().in_queue)
    assert states(job) == ("interrupted", "cancelled", False)
    done = sum(len(incomplete(path.parent).realizations) for path in shards)
    assert len(incomplete(job).realizations) == done > 0
    assert states(job) == ("interrupted", "cancelled", False)
    assert Path("out/summary.csv").exists()
    assert not table_bytes("out")


def test_scancel_of_a_job_that_calls_run():
    Path("job.py").write_text(f"#!{sys.executable}\nimport hyperc\nhyperc.run(**{LONG}, output='out')\n")
    job, manifest = slurm("sbatch", "--parsable", "job.py"), Path("out/manifest.json")
    eventually(lambda: manifest.exists() and json.loads(manifest.read_bytes())["done"] > 0)
    slurm("scancel", job)
    eventually(lambda: not slurm("squeue", "--noheader"))
    assert json.loads(manifest.read_bytes())["state"] == "interrupted"
    assert Path("out/summary.parquet").exists()
