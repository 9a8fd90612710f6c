"""Usage: dask_tasks.py COUNT [COMMAND...]

Prints the seconds that two Dask workers on loopback take for COUNT tasks, their
start aside. A task runs COMMAND with its index in place of {}, or does nothing.
"""

import subprocess
import sys
import time

from distributed import Client, LocalCluster


def task(index: int, command: list[str]) -> int:
    if command:
        words = [word.replace("{}", str(index)) for word in command]
        subprocess.run(words, check=True, capture_output=True)
    return index


def main(count: int, command: list[str]) -> None:
    cluster = LocalCluster(
        host="127.0.0.1",
        n_workers=2,
        threads_per_worker=1,
        dashboard_address="127.0.0.1:0",
    )
    with cluster, Client(cluster) as client:
        began = time.perf_counter()
        client.gather(client.map(task, range(count), command=command))
        print(time.perf_counter() - began)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2:])
