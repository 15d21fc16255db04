"""Prints what SciPy and NumPy find in a .mat and an .npz that roscope wrote, and adds a signal to each."""
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.io


# What SciPy loads has no declared type.
def show(get: Callable[[str, str], Any]) -> None:
    print(*get("roscope", "channels"))
    print(*(get("ECG_II", name) for name in ("name", "unit", "fs", "start_s")), get("ECG_II", "samples").tolist(), sep="|")
    print(get("ECG_II_2", "unit"), get("ECG_II_2", "fs"), sep="|")
    print(*(get("events", name).tolist() for name in ("time_s", "duration_s")),
          *(get("events", name)[0] for name in ("depth_mm", "rate_per_min")), sep="|")
    print(*(label if len(label) else "" for label in get("events", "label")), get("events", "rater")[1], sep="|")
    print(get("roscope", "start"), get("roscope", "data"), sep="|")


mat_path, npz_path = sys.argv[1:]
added = {"added": np.sin(np.arange(50.0)), "added_fs": 20}

mat = scipy.io.loadmat(mat_path, simplify_cells=True)
show(lambda group, field: mat[group][field])
scipy.io.savemat(mat_path, {name: value for name, value in scipy.io.loadmat(mat_path).items() if name[0] != "_"} | added)

npz = dict(np.load(npz_path, allow_pickle=False))
show(lambda group, field: npz[group if field == "samples" else f"{group}_{field}"])
np.savez_compressed(npz_path, **npz, **added)
