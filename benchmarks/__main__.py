"""Measures i-Disc beside its peers and prints a Markdown table. docs/performance.md gives the method."""

import argparse
import signal
import sys
from pathlib import Path

try:
    from benchmarks import browser, crowds, hover, machine, queries, reading
    from benchmarks.plan import Plan, Unable
    from benchmarks.table import HEAD
except ModuleNotFoundError as error:
    sys.exit(f"{error.name} is missing. Run: pip install -e '.[benchmark]'")

_PARTS = {
    "reading": reading.reading,
    "scaling": reading.scaling,
    "opening": browser.opening,
    "turning": browser.turning,
    "hover": hover.hover,
    "queries": queries.queries,
    "streaming": crowds.streaming,
    "audience": crowds.audience,
}
_GROUPS = {"browser": ("opening", "turning", "hover")}


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    known = f"{', '.join(_PARTS)}; browser is {', '.join(_GROUPS['browser'])}"
    parser.add_argument("parts", metavar="PART", nargs="*", help=f"{known} (default: all)")
    parser.add_argument(
        "--maps",
        metavar="FOLDER",
        type=Path,
        default=Path(__file__).parents[2] / "shared/data/maps",
        help="where xmltools-tm.xtm, mondial.xtm and freedb.xtm are (default: ../shared/data/maps)",
    )
    parser.add_argument("--quick", action="store_true", help="one short run of each, for a rough figure")
    options = parser.parse_intermixed_args()
    parts = dict.fromkeys(part for name in options.parts or _PARTS for part in _GROUPS.get(name, (name,)))
    if unknown := [part for part in parts if part not in _PARTS]:
        parser.error(f"There is no part “{unknown[0]}”. The parts are {known}.")

    print(machine.describe() + (" A quick run." if options.quick else ""), HEAD, sep="\n\n", flush=True)
    # So that the servers are stopped too.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    status = 0
    for part in parts:
        try:
            for row in _PARTS[part](Plan(options.maps, options.quick)):
                print(row, flush=True)
        except Unable as error:
            print(f"Not measured: {part}. {error}", file=sys.stderr)
            status = 1
    return status


sys.exit(main())
