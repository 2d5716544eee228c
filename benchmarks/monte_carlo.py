"""A million trials with the shortest 95 % interval, against suncal and metrolopy."""

import json
import math
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import metrolopy
import numpy as np
import suncal

from benchmarks.timing import cpu_times, report
from gaugebook.methods.catalogue import methods
from gaugebook.metrology.distributions import DRAWS
from gaugebook.metrology.influence import Influence
from gaugebook.metrology.program import CHUNK

TRIALS = 1_000_000

Inputs = dict[str, tuple[str, float, float]]
"""Distribution, value, and u or half-width."""

CASES: dict[str, tuple[str, Callable[..., Any], Inputs]] = {
    "JCGM 101 9.3": (
        "(m + d)*(1 + (ra - 1.2)*(1/rw - 1/rr)) - 100000",
        lambda m, d, ra, rw, rr: (m + d) * (1 + (ra - 1.2) * (1 / rw - 1 / rr)) - 100000,
        {
            "m": ("normal", 100000, 0.05),
            "d": ("normal", 1.234, 0.02),
            "ra": ("rectangular", 1.2, 0.1),
            "rw": ("rectangular", 8000, 1000),
            "rr": ("rectangular", 8000, 50),
        },
    ),
    "GUM H.1": (
        "ls + d0 + d1 + d2 - ls*(da*(th + dl) + al*dt)",
        lambda ls, d0, d1, d2, al, th, dl, da, dt: ls + d0 + d1 + d2 - ls * (da * (th + dl) + al * dt),
        {
            "ls": ("normal", 50000623, 25),
            "d0": ("normal", 215, 5.8),
            "d1": ("normal", 0, 3.9),
            "d2": ("normal", 0, 6.7),
            "al": ("rectangular", 11.5e-6, 2e-6),
            "th": ("normal", -0.1, 0.2),
            "dl": ("arcsine", 0, 0.5),
            "da": ("rectangular", 0, 1e-6),
            "dt": ("rectangular", 0, 0.05),
        },
    ),
    "SRG pressure": (
        "149.63*tg**0.5*(dcr - rd - dd)*(1 + gp)/(sg*(1 + lt))*(1 + fc*149.63*tg**0.5*(dcr - rd - dd)/sg)",
        lambda tg, dcr, rd, dd, gp, sg, lt, fc: (
            149.63
            * tg**0.5
            * (dcr - rd - dd)
            * (1 + gp)
            / (sg * (1 + lt))
            * (1 + fc * 149.63 * tg**0.5 * (dcr - rd - dd) / sg)
        ),
        {
            "tg": ("normal", 296.2, 0.3),
            "dcr": ("normal", 5.6059e-4, 7e-9),
            "rd": ("normal", 2.41e-7, 4e-11),
            "dd": ("rectangular", 0, 4e-10),
            "gp": ("rectangular", 0, 5e-4),
            "sg": ("normal", 0.9874, 0.0015),
            "lt": ("normal", 0, 0.001),
            "fc": ("normal", 0.0171, 0.0004),
        },
    ),
}


def request(expression: str, inputs: Inputs, trials: int) -> dict[str, Any]:
    quantities = {
        name: {"value": value, "u" if shape == "normal" else "half_width": size, "distribution": shape}
        for name, (shape, value, size) in inputs.items()
    }
    options = {"trials": trials, "interval": "shortest"}
    return {
        "model": f"y = {expression}",
        "quantities": quantities,
        "coverage_probability": 0.95,
        "monte_carlo": options,
    }


def contenders(
    expression: str, function: Callable[..., Any], inputs: Inputs
) -> dict[str, Callable[[], float]]:
    """Each gives the interval's width.

    The rivals' models are built beforehand; ours is parsed in the timed run.
    """
    document = request(expression, inputs, TRIALS)
    model = suncal.Model(f"y = {expression}")
    gummies = {}
    for name, (shape, value, size) in inputs.items():
        given = {"std": size} if shape == "normal" else {"a": size}
        model.var(name).measure(value).typeb(dist="uniform" if shape == "rectangular" else shape, **given)
        bounded = {"rectangular": metrolopy.UniformDist, "arcsine": metrolopy.ArcSinDist}.get(shape)
        gummies[name] = (
            metrolopy.gummy(bounded(center=value, half_width=size))
            if bounded
            else metrolopy.gummy(value, size)
        )
    output = function(**gummies)
    output.p, output.cimethod = 0.95, "shortest"

    def ours() -> float:
        drawn = methods()["formula"].evaluate(document).results["y"].monte_carlo
        assert drawn is not None
        return drawn.high - drawn.low

    def with_suncal() -> float:
        interval = model.monte_carlo(samples=TRIALS).expand("y", shortest=True, conf=0.95)
        return float(interval.high - interval.low)

    def with_metrolopy() -> float:
        metrolopy.gummy.simulate([output], n=TRIALS)
        low, high = output.cisim
        return float(high - low)

    def only_drawing() -> float:
        random, chunk = np.random.Generator(np.random.SFC64(1)), np.empty(CHUNK)
        for _ in range(math.ceil(TRIALS / CHUNK)):
            for shape, _value, _size in inputs.values():
                DRAWS[shape][0](random, Influence("x"), chunk)
        return 0.0

    return {
        "Gaugebook": ours,
        "suncal": with_suncal,
        "metrolopy": with_metrolopy,
        "only drawing": only_drawing,
    }


def speed() -> Iterator[bool]:
    for title, case in CASES.items():
        runs = contenders(*case)
        widths = [runs[name]() for name in ("Gaugebook", "suncal", "metrolopy")]
        assert max(widths) < 1.01 * min(widths), f"The three do not agree: {widths}"
        times = cpu_times(runs, rounds=11)
        yield report(title, times, times["Gaugebook"] / min(times["suncal"], times["metrolopy"]), 0.6)


def memory() -> Iterator[bool]:
    expression, _, inputs = CASES["GUM H.1"]
    document = json.dumps({"method": "formula", "inputs": request(expression, inputs, 10**7)})
    # A child's peak includes what its parent held when it forked, so a small shell stands in between.
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True,"
        " stdout=subprocess.DEVNULL);"
        " print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    command = [
        sys.executable,
        "-c",
        script,
        os.fspath(Path(sys.executable).with_name("gaugebook")),
        "evaluate",
        "-",
    ]
    peak = (
        int(subprocess.run(command, input=document, text=True, capture_output=True, check=True).stdout)
        * 1024
        / 1e6
    )
    print(
        f"10⁷ trials: the whole process peaks at {peak:.0f} MB (target 400)"
        f" {'met' if peak < 400 else 'MISSED'}"
    )
    yield peak < 400
