"""What a second worker adds, and a worker's memory over 1,000 certificates."""

import statistics
import time
from collections.abc import Iterator

from benchmarks.deployment import NAMES, Deployment, deployed, is_available, megabytes
from benchmarks.timing import verdict

CERTIFICATES, BATCH = 1000, 25
BACKLOG, ROUNDS = 35, 3


def throughput(engine: str) -> Iterator[bool]:
    if not is_available(engine, "Workers"):
        return
    with deployed(engine, broker=True) as deployment:
        deployment.start_workers(1, "evaluations")
        standard, rates = deployment.lab.standard(), {1: [], 2: []}
        for _ in range(ROUNDS):
            for count, measured in rates.items():
                deployment.approve(deployment.submitted(BACKLOG, standard))
                measured.append(_per_minute(deployment, count))
    for count, measured in rates.items():
        print(f"  With {count}: {', '.join(f'{each:.1f}' for each in measured)}")
    one, two = map(statistics.median, rates.values())
    finding = f"{one:.0f} certificates a minute with one, {two:.0f} with two; ratio {two / one:.2f}"
    yield verdict(f"Workers, {NAMES[engine]}: {finding} (target 1.6)", two / one >= 1.6)


def _per_minute(deployment: Deployment, count: int) -> float:
    """From the middle of the backlog, when each worker has loaded its libraries and none is idle."""
    before, moments = deployment.certificates_rendered(), []
    workers, deadline = deployment.start_workers(count, "documents"), time.monotonic() + 900
    for mark in (6, BACKLOG - 2):
        while (done := deployment.certificates_rendered() - before) < mark:
            assert time.monotonic() < deadline, "the workers hang"
            time.sleep(0.1)
        moments.append((done, time.monotonic()))
    deployment.wait_for_jobs()
    for worker in workers:
        worker.stop()
    (first, start), (last, end) = moments
    return 60 * (last - first) / (end - start)


def memory(engine: str) -> Iterator[bool]:
    if not is_available(engine, "Worker's memory"):
        return
    with deployed(engine, broker=True) as deployment:
        [worker] = deployment.start_workers(1)
        standard, sizes = deployment.lab.standard(), []
        for done in range(BATCH, CERTIFICATES + 1, BATCH):
            deployment.approve(deployment.submitted(BATCH, standard))
            deployment.wait_for_jobs()
            sizes.append(megabytes(worker))
            if done % 100 == 0:
                print(f"  After {done}: worker {sizes[-1]:.0f} MB, web {megabytes(deployment.web):.0f} MB")
        assert deployment.certificates_rendered() == CERTIFICATES
        peak, web = (megabytes(each, "VmHWM") for each in (worker, deployment.web))
    hundred = 100 // BATCH
    early, late = statistics.median(sizes[hundred : 2 * hundred]), statistics.median(sizes[-hundred:])
    title = f"{CERTIFICATES} certificates, {NAMES[engine]}"
    yield verdict(f"{title}: the web process peaks at {web:.0f} MB (target 350)", web < 350)
    yield verdict(f"{title}: the worker peaks at {peak:.0f} MB (target 600)", peak < 600)
    yield verdict(
        f"{title}: the worker has {early:.0f} MB in the second hundred and {late:.0f} MB in the last;"
        f" ratio {late / early:.2f} (target 1.05)",
        late <= 1.05 * early,
    )
