import json
import os
import select
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from jupyter_client.manager import start_new_kernel

import hyperc

pytestmark = pytest.mark.skipif(os.name != "posix", reason="it uses signals and a terminal")

# This run takes an hour, unless it is interrupted.
LONG = "n=2000, realizations=10**6, workers=1, no_report=True"


def eventually(holds):
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@contextmanager
def python(code, **options):
    prelude = "import hyperc, signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    with subprocess.Popen([sys.executable, "-c", prelude + code], start_new_session=True, **options) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def closing_kernel():
    kernel, client = start_new_kernel()
    try:
        yield kernel, client
    finally:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)


def manifest(folder):
    path = Path(folder, "manifest.json")
    return json.loads(path.read_bytes()) if path.exists() else {"done": 0}


def test_ctrl_c_in_a_terminal_leaves_tables_and_the_run_resumes():
    import pty
    import termios

    screen, terminal = pty.openpty()
    if hasattr(termios, "tcsetwinsize"):
        termios.tcsetwinsize(terminal, (24, 120))
    shown = bytearray()

    def shows(text):
        if select.select([screen], [], [], 0)[0]:
            shown.extend(os.read(screen, 4096))
        return text in shown

    with python(f"hyperc.run({LONG}, output='out')", stderr=terminal) as process:
        eventually(lambda: shows(b"/1000000") and manifest("out")["done"] > 0)
        os.killpg(process.pid, signal.SIGINT)
        eventually(lambda: shows(b"KeyboardInterrupt"))
    os.close(screen)
    os.close(terminal)
    done = manifest("out")["done"]
    assert manifest("out")["state"] == "interrupted"
    with pytest.warns(UserWarning, match="incomplete"):
        assert len(hyperc.load("out").realizations) == 2 * done
    with python(f"hyperc.run({LONG}, output='out')") as process:
        eventually(lambda: manifest("out")["state"] == "running")
        assert manifest("out")["done"] >= done


def test_a_notebook_shows_a_bar_and_can_interrupt():
    with closing_kernel() as (kernel, client):
        client.execute(f"import hyperc; hyperc.run({LONG}, output='out')")
        while "/1000000" not in client.get_iopub_msg(timeout=60)["content"].get("text", ""):
            pass
        kernel.interrupt_kernel()
        assert client.get_shell_msg(timeout=60)["content"]["ename"] == "KeyboardInterrupt"
        assert manifest("out")["state"] == "interrupted"


def test_the_same_call_resumes_in_its_temporary_folder(tmp_path):
    code = f"""
for attempt in range(2):
    try:
        hyperc.run({LONG})
    except KeyboardInterrupt:
        print(flush=True)
"""

    def manifests():
        return [manifest(path.parent) for path in tmp_path.glob("*/manifest.json")]

    with python(code, env=os.environ | {"TMPDIR": str(tmp_path)}, stdout=subprocess.PIPE) as process:
        eventually(lambda: any(m["done"] > 0 for m in manifests()))
        first = manifests()[0]
        process.send_signal(signal.SIGINT)
        process.stdout.readline()
        eventually(lambda: any(m["state"] == "running" for m in manifests()))
        assert [(m["started"], m["done"] >= first["done"]) for m in manifests()] == [(first["started"], True)]
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 0
    assert not list(tmp_path.iterdir())


def test_the_program_ends_with_python(command):
    with python(f"hyperc.run({LONG}, output='out')"):
        eventually(lambda: manifest("out")["done"] > 0)
    eventually(lambda: b"interrupted" in command("status out").stdout)
