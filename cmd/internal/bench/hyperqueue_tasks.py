"""Usage: hyperqueue_tasks.py COUNT COMMAND...

Prints the seconds that a HyperQueue worker with two cores takes for COUNT tasks, its
start aside. A task runs COMMAND with its index in place of {}.
"""

import sys
import time

from hyperqueue import Job, LocalCluster
from hyperqueue.cluster import WorkerConfig


def main(count: int, command: list[str]) -> None:
    job = Job()
    for index in range(count):
        job.program([word.replace("{}", str(index)) for word in command], stdout=None, stderr=None)
    with LocalCluster(worker_config=WorkerConfig(cores=2)) as cluster:
        client = cluster.client()
        # The first job waits for the worker to connect.
        warm_up = Job()
        warm_up.program(["true"], stdout=None, stderr=None)
        client.wait_for_jobs([client.submit(warm_up)])
        began = time.perf_counter()
        client.wait_for_jobs([client.submit(job)])
        print(time.perf_counter() - began)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2:])
