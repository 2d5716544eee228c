import pkgutil
import sys

# Each is imported only when it runs, so that no part needs another's rivals.
PARTS = {
    "monte-carlo": ("monte_carlo:speed",),
    "memory": ("monte_carlo:memory",),
    "first-order": ("first_order:speed",),
    "design": ("design:speed",),
    "impact": ("impact:scaling",),
    "imports": ("imports:growth",),
    "sealing": ("sealing:speed",),
    "lists:sqlite": ("lists:scaling", "sqlite"),
    "lists:postgresql": ("lists:scaling", "postgresql"),
    "load:embedded": ("load:mixed", "sqlite", "embedded"),
    "load:sqlite": ("load:mixed", "sqlite"),
    "load:postgresql": ("load:mixed", "postgresql"),
    "workers:sqlite": ("workers:throughput", "sqlite"),
    "workers:postgresql": ("workers:throughput", "postgresql"),
    "worker-memory:sqlite": ("workers:memory", "sqlite"),
    "worker-memory:postgresql": ("workers:memory", "postgresql"),
}


def main(wanted: list[str]) -> int:
    """`lists` stands for `lists:sqlite` and `lists:postgresql`."""
    chosen = [[each for each in PARTS if name in (each, each.partition(":")[0])] for name in wanted or PARTS]
    if not all(chosen):
        sys.exit(f"The parts are {', '.join(PARTS)}.")
    sys.stdout.reconfigure(line_buffering=True)
    met = []
    for function, *arguments in (PARTS[name] for names in chosen for name in names):
        met += pkgutil.resolve_name(f"benchmarks.{function}")(*arguments)
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
