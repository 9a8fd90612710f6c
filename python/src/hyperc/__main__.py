"""The command `hyperc`, for those who have installed only this package."""

import os
import signal
import subprocess
import sys

from ._program import PROGRAM, environment


def main() -> None:
    command = [str(PROGRAM), *sys.argv[1:]]
    if sys.platform == "win32":  # it has no exec, and Ctrl-C reaches the program by itself
        signal.signal(signal.SIGINT, lambda *_: None)
        with subprocess.Popen(command, stdin=subprocess.PIPE, env=environment()) as process:
            sys.exit(process.wait())
    os.execv(PROGRAM, command)


if __name__ == "__main__":
    main()
