"""Sends each signal at random moments, to the program, to its group and to a Python that has called it."""

import json
import os
import random
import signal
import subprocess
import sys
import time
import warnings
from pathlib import Path

import pytest

import hyperc
from hyperc._program import PROGRAM

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it finds processes in /proc")

REQUESTS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2", "SIGALRM", "SIGXCPU"]
FAULTS = ["SIGABRT", "SIGILL", "SIGTRAP", "SIGBUS", "SIGFPE", "SIGSEGV", "SIGSYS", "SIGSTKFLT"]
# Go drops these in the milliseconds before main. The run then goes on, and gets the signal once more.
UNHEARD_AT_THE_START = ["SIGUSR1", "SIGUSR2", "SIGALRM", "SIGXCPU"]
ROUNDS, SEED = int(os.environ.get("HYPERC_SIGNAL_ROUNDS", "2")), int(os.environ.get("HYPERC_SIGNAL_SEED", "1"))

# A ring whose ids are tuples. Its run takes minutes, unless it is stopped.
SCRIPT = """
import hyperc, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
print(flush=True)
ring = [((i, 0), ((i + 1) % 300, 0)) for i in range(300)]
hyperc.run(edges=ring, realizations=10**6, workers=3, output=sys.argv[1] or None)
"""


def processes(mark):
    """Returns the processes that have the mark in their environment, as all descendants of a run do."""
    found = []
    for path in Path("/proc").glob("[0-9]*/environ"):
        try:
            found += [int(path.parent.name)] * (mark.encode() in path.read_bytes())
        except OSError:
            continue
    return found


def eventually(holds):
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.002)


def has_results(folder):
    """Tells from the journal's bytes, in which the ninth of a frame is 2 for a result."""
    frames = (frame for path in folder.glob("journal/*.seg") for frame in path.read_bytes().split(b"\xc7HJ"))
    return any(
        frame[4:6] == b"\x01\x02" and len(frame) >= 10 + int.from_bytes(frame[6:10], "little") for frame in frames
    )


def signalled(folder, target, name, rng, late):
    """Starts a run, signals it twice as timeout does, and waits until all its processes are gone.

    Returns the exit status, and what is left in its folder for temporary files.
    """
    out, temporary = folder / "out", folder / "tmp"
    temporary.mkdir(parents=True)
    if target.startswith("python"):
        words = [sys.executable, "-c", SCRIPT, str(out) if target == "python" else ""]
    else:
        words = [PROGRAM, "run", "--n=300", "--realizations=1000000", "--workers=3", f"--output={out}"]
    environment, mark = os.environ | {"TMPDIR": str(temporary)}, f"TMPDIR={temporary}\0"
    with subprocess.Popen(
        ["sh", "-c", 'ulimit -c 0; exec "$@"', "sh", *words],
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    ) as process:
        try:
            if target.startswith("python"):
                process.stdout.readline()
            process.stdout.close()  # as when a scheduler has ended the reader of the log
            if late:
                eventually(lambda: any(map(has_results, [out, *temporary.iterdir()])))
            if late and target == "python":  # it may not have heard of that yet
                eventually((out / "python-ids.json").exists)
            time.sleep(rng.uniform(0, 0.3) if late else 10 ** rng.uniform(-3, -0.7))
            for _ in range(2):
                (os.killpg if target == "group" else os.kill)(process.pid, getattr(signal, name))
                time.sleep(rng.uniform(0, 0.005))
            if name in UNHEARD_AT_THE_START and not late and not target.startswith("python"):
                eventually(lambda: process.poll() is not None or has_results(out))
                process.send_signal(getattr(signal, name))
            process.wait(60)
            eventually(lambda: not processes(mark))
        finally:
            for pid in processes(mark):
                os.kill(pid, signal.SIGKILL)
    return process.returncode, list(temporary.iterdir())


def loaded(folder):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the tables are incomplete")
        return hyperc.load(folder)


def moments(target, name):
    """Yields a source of random numbers for each run, and whether to wait for its first result."""
    rng = random.Random(f"{SEED} {target} {name}")
    for index in range(ROUNDS):
        yield index, rng, index % 2 == 0


@pytest.mark.parametrize("name", REQUESTS + FAULTS + ["SIGKILL"])
@pytest.mark.parametrize("target", ["program", "group", "python"])
def test_a_signalled_run_ends_with_tables_and_leaves_nothing_behind(tmp_path, target, name):
    for index, rng, late in moments(target, name):
        out = tmp_path / str(index) / "out"
        status, litter = signalled(out.parent, target, name, rng, late)
        # Python cannot tidy up after these. The inputs are removed as soon as the run has stored them.
        if target != "python" or name in REQUESTS or late:
            assert not litter
        if target == "python" and name != "SIGINT":
            assert status == -getattr(signal, name)
        if not has_results(out):
            assert not late
            continue
        if name == "SIGKILL" and target != "python":
            assert not list(out.glob("*.parquet"))
        else:
            assert (out / "summary.parquet").exists()
            assert target == "python" or status == 1
        result = loaded(out)
        manifest = json.loads((out / "manifest.json").read_bytes())
        assert (manifest["state"], manifest["failed"]) == ("interrupted", 0)
        assert len(result.realizations) == 2 * manifest["done"] > 0
        assert not list(out.rglob(".*draft*"))
        if target == "python" and late:
            assert isinstance(result.realizations.winner[0], tuple)


@pytest.mark.parametrize("name", REQUESTS)
def test_a_run_without_output_leaves_no_folder(tmp_path, name):
    for index, rng, late in moments("python without output", name):
        assert not signalled(tmp_path / str(index), "python without output", name, rng, late)[1]


def test_nohup_keeps_a_run_going(tmp_path):
    words = ["nohup", PROGRAM, "run", "--n=300", "--realizations=1000", "--no-report", "--output=out"]
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        eventually(lambda: has_results(tmp_path / "out"))
        process.send_signal(signal.SIGHUP)
    assert process.returncode == 0


def test_load_knows_a_killed_run_that_nobody_has_waited_for(tmp_path):
    words = [PROGRAM, "run", "--n=300", "--realizations=1000000", "--workers=1", "--output=out"]
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            eventually(lambda: has_results(tmp_path / "out"))
        finally:
            os.kill(process.pid, signal.SIGKILL)
        os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
        loaded("out")
        assert Path("out/summary.parquet").exists()


def test_load_gives_the_tables_of_a_run_that_goes_on(tmp_path):
    words = [PROGRAM, "run", "--n=300", "--realizations=1000000", "--workers=1", "--output=out"]
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            eventually(lambda: has_results(tmp_path / "out"))
            result = loaded("out")
            early = len(result.realizations)
            assert early > 0
            assert "at least" in repr(result)
            assert not list(tmp_path.glob("out/*.parquet"))
            eventually(lambda: 2 * json.loads(Path("out/manifest.json").read_bytes())["done"] > early)
        finally:
            process.terminate()
    assert len(result.realizations) > early
    assert f"run, {len(result.realizations) // 2} of" in repr(result)
