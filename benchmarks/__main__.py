"""Every benchmark in turn, with the machine that it ran on. Run it on an idle one.

python -m benchmarks [NAME...] [--contacts N]
"""

import argparse
import os
import platform
import sys
from importlib import import_module
from importlib.metadata import version

from benchmarks.harness import Comparison, print_table, print_verdicts

CONTACTS = {
    "kernels_symbolic": 64,
    "kernels_graph": 64,
    "paging": 128,
    "first_page": 128,
    "responsiveness": 128,
    "threads": 64,
    "long_stay": 64,
}
_LIBRARIES = ("numpy", "scipy", "numba", "PyQt6", "pyinform", "igraph", "mne", "mne-qt-browser")


def main() -> int:
    """Fails if answers differ. A missed target is printed, since it depends on the machine."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(CONTACTS))
    parser.add_argument("--contacts", type=int, help="instead of each benchmark's own number")
    options = parser.parse_args()
    if unknown := set(options.names) - CONTACTS.keys():
        parser.error(f"there is no benchmark {', '.join(unknown)}")
    if sys.platform == "linux" and not (os.getenv("DISPLAY") or os.getenv("WAYLAND_DISPLAY")):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    print(", ".join(f"{name} {version(name)}" for name in _LIBRARIES))

    agreed = True
    for name in options.names or CONTACTS:
        contacts = options.contacts or CONTACTS[name]
        print(f"\n{name}, {contacts} contacts", flush=True)
        rows = import_module(f"benchmarks.{name}").run(contacts)
        if isinstance(rows[0], Comparison):
            print_table(rows)
            agreed &= all(row.agrees for row in rows)
        else:
            print_verdicts(rows)
    return int(not agreed)


if __name__ == "__main__":
    sys.exit(main())
