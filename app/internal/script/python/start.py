"""Starts the helper that runs a script for roscope.

Any Python must be able to read this file, so that an old one can say that it is too old.
"""

import json
import os
import sys


def lack():
    # type: () -> str
    """Return what this interpreter lacks, or "" if it will do."""
    if tuple(sys.version_info) < (3, 9):
        return "it is Python %d.%d" % sys.version_info[:2]
    try:
        import numpy
    except ImportError as error:
        return "it has no NumPy" if error.name == "numpy" else "its NumPy is broken: %s" % error
    if [int(part) for part in numpy.__version__.split(".")[:2]] < [1, 20]:
        return "it has NumPy " + numpy.__version__
    return ""


if __name__ == "__main__":
    # The package beside this file goes before any other copy.
    sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))
    reason = lack()
    if reason:
        print("\x1eroscope " + json.dumps({"type": "error", "text": reason}))
    else:
        from roscope._serve import serve
        serve()
