import sys

from benchmarks import design, first_order, impact, imports, monte_carlo, sealing

PARTS = {
    "monte-carlo": monte_carlo.speed,
    "memory": monte_carlo.memory,
    "first-order": first_order.speed,
    "design": design.speed,
    "impact": impact.scaling,
    "imports": imports.growth,
    "sealing": sealing.speed,
}

met = [each for name in sys.argv[1:] or PARTS for each in PARTS[name]()]
sys.exit(0 if all(met) else 1)
