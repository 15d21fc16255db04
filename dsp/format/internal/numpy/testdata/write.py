"""Writes .npy and .npz files into the folder that is its argument."""
import os
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np

os.chdir(sys.argv[1])
x = np.array([1, 2, 3])
np.savez("types", fs=10, b=x > 1, half=x.astype("f2"), i=-x.astype(">i2"), u=x.astype("u8"), f=x.astype(">f4") / 2, z=x * 1j)
matrix = np.array([[1, 4], [2, 5], [3, 6]])
for name, data in ("rows", matrix), ("fortran", np.asfortranarray(matrix)), ("wide", matrix.T.copy()), ("padded", matrix[None]):
    np.savez_compressed(name, data=data, fs=[10.0], labels=["ECG", "Débit"], units=np.array([b"mV", b"l/s"]))
clock = np.datetime64("2024-03-01T12:00:00", "ms") + 100 * x
np.savez("clock", time=clock, x=x)
record = np.dtype([("flag", "u1"), ("t", "f8"), ("Ω", "f4"), ("xy", "i2", (2,))], align=True)
with open("records.npy", "wb") as f:
    write_array: Callable[..., None] = np.lib.format.write_array
    write_array(f, np.array([(1, 0.1 * i, i, (i, -i)) for i in x], record), version=(3, 0))
np.save("pickled", np.array({"ppg": x}))
np.savez("cube", fs=10, x=x, cube=np.zeros((2, 2, 2)), pickled=np.array([None, 1]))
np.savez("wrong checksum", fs=10, x=x, y=x + 70)
path = Path("wrong checksum.npz")
path.write_bytes(path.read_bytes().replace((x + 70).tobytes(), x.tobytes()))
