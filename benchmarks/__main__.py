"""python -m benchmarks [NAME ...]"""

import importlib
import os
import pkgutil
import sys
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # one core for us and for the peers

FIRST = ["curves", "sum_product", "polar", "polar_list"]
LAST = ["simulation"]


def main() -> None:
    from llvmlite.binding import get_host_cpu_name

    found = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    names = FIRST + [name for name in found if name not in FIRST + LAST and name[0] != "_"] + LAST
    if unknown := set(sys.argv[1:]) - set(names):
        sys.exit(f"there is no benchmark {min(unknown)!r}; the choices are {', '.join(names)}")
    print(f"{get_host_cpu_name()}, {os.cpu_count()} cores, Python {sys.version.split()[0]}")
    for name in sys.argv[1:] or names:
        print(f"\n## {name}", flush=True)
        importlib.import_module(f"benchmarks.{name}").main()


if __name__ == "__main__":
    main()
