"""Measures i-Disc beside its peers and prints a Markdown table. docs/performance.md gives the method."""

import argparse
import compileall
import os
import signal
import sys
import time
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from tempfile import TemporaryDirectory

try:
    from benchmarks import parts
    from benchmarks.options import CannotMeasure, Options
    from benchmarks.support import machine
    from benchmarks.table import HEAD
except ModuleNotFoundError as error:
    sys.exit(f"{error.name} is missing. Run: pip install -e '.[benchmark]'")


def main() -> int:
    known = [module.name for module in iter_modules(parts.__path__)]
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("parts", metavar="PART", nargs="*", help=f"{', '.join(known)} (default: all)")
    parser.add_argument(
        "--maps",
        metavar="FOLDER",
        type=Path,
        default=Path(__file__).parents[2] / "shared/data/maps",
        help="where xmltools-tm.xtm, mondial.xtm and freedb.xtm are (default: ../shared/data/maps)",
    )
    parser.add_argument(
        "--books",
        metavar="FOLDER",
        type=Path,
        default=Path(__file__).parents[2] / "shared/data/books",
        help="where the sources of the indexed books are (default: ../shared/data/books)",
    )
    length = parser.add_mutually_exclusive_group()
    length.add_argument("--quick", action="store_true", help="one short run of each, for a rough figure")
    length.add_argument("--long", action="store_true", help="more runs, and ten minutes of many viewers")
    arguments = parser.parse_intermixed_args()
    if unknown := [name for name in arguments.parts if name not in known]:
        parser.error(f"There is no part “{unknown[0]}”. The parts are {', '.join(known)}.")
    options = Options(arguments.maps, arguments.books, arguments.quick, arguments.long)

    kind = options.choose(quick=" A quick run.", usual="", long=" A long run.")
    print(machine.describe() + kind, HEAD, sep="\n\n", flush=True)
    # As pip has done for the peers. With PYTHONDONTWRITEBYTECODE, a checkout is compiled at every start.
    for package in ("server", "topicmaps"):
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=2)
    # So that the servers are stopped too.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    status = 0
    for name in arguments.parts or known:
        began_s = time.monotonic()
        machine.stolen_percent()
        try:
            for row in import_module(f"benchmarks.parts.{name}").measure(options):
                print(row, flush=True)
        except CannotMeasure as error:
            print(f"Not measured: {name}. {error}", file=sys.stderr)
            status = 1
        else:
            spent_s, stolen = time.monotonic() - began_s, machine.stolen_percent()
            print(f"{name}: {spent_s:.0f} s, {stolen:.1f}% steal time", file=sys.stderr)
    return status


with TemporaryDirectory() as cache:
    # The user's own would be filled with generated maps, and might hold what is to be read cold.
    os.environ["IDISC_CACHE"] = cache
    sys.exit(main())
