import gc
import statistics
import time
from collections.abc import Callable, Mapping


def cpu_times(contenders: Mapping[str, Callable[[], object]], rounds: int) -> dict[str, float]:
    """The median CPU time of each in seconds. They take turns, so that a busy moment hits them alike."""
    times: dict[str, list[float]] = {name: [] for name in contenders}
    for _ in range(rounds + 1):
        for name, run in contenders.items():
            gc.collect()
            start = time.process_time()
            run()
            times[name].append(time.process_time() - start)
    return {name: statistics.median(each[1:]) for name, each in times.items()}


def report(title: str, times: Mapping[str, float], ratio: float, target: float) -> bool:
    listed = ", ".join(f"{name} {float(f'{1000 * seconds:.3g}'):g} ms" for name, seconds in times.items())
    return verdict(f"{title}: {listed}; ratio {ratio:.2f} (target {target})", ratio <= target)


def verdict(finding: str, is_met: bool) -> bool:
    print(finding, "met" if is_met else "MISSED")
    return is_met
