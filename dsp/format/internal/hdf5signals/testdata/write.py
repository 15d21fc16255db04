"""Writes HDF5 files, as people and programs lay signals out, into the folder that is its argument."""
import json
import os
import sys

import h5py
import numpy as np
from numpy.typing import NDArray

os.chdir(sys.argv[1])
X = np.array([1.0, 2, 3])


def dataset(f: h5py.Group, name: str, data: NDArray[np.generic] | float, /, **attributes: float | str | list[str]) -> None:
    f[name] = data
    f[name].attrs.update(attributes)


with h5py.File("attributes", "w") as f:
    f.attrs["sampling_rate"] = "10"
    dataset(f, "ecg", X, units="mV")
    dataset(f, "slow", X + 3, fs=2)
    f["twin"] = f["ecg"]
    f["waves/loop"] = f["/"]
with h5py.File("matrix", "w", libver="latest") as f:
    dataset(f, "data", np.c_[X, X + 3], fs=10, channel_names=["ECG", "ABP"], units=["mV", "mmHg"])
with h5py.File("records", "w") as f:
    dataset(f, "log", np.rec.fromarrays([X / 10, X], formats="f8,f8", names="time,ppg"))
with h5py.File("JSON", "w") as f:
    dataset(f, "abp", X, **{".meta": json.dumps({"sample_rate": 10, "unit": "mmHg", "columns": {}})})
with h5py.File("netCDF", "w") as f:
    dataset(f, "p", np.array([2, -1, 6], "i2"), fs=10, scale_factor=0.5, add_offset=80, _FillValue=-1)
    dataset(f, "n", np.zeros(3), NAME="This is a netCDF dimension but not a netCDF variable.         3")
with h5py.File("NWB", "w") as f:
    dataset(f, "acquisition/ECG/data", np.array([1000, 2000, 3000], "i2"), conversion=0.001, unit="volts")
    dataset(f, "acquisition/ECG/starting_time", 5.0, rate=10.0, unit="seconds")
with h5py.File("bioread", "w") as f:
    dataset(f, "channels/channel_0", np.array([0, 2, 4], "i2"),
            name="EKG", units="mV", samples_per_second=10, scale=0.5, offset=1)
with h5py.File("others", "w") as f:
    dataset(f, "x", X, fs=10, gain=200)
    f["complex"], f["cube"], f["elsewhere"] = X * 1j, np.ones((2, 2, 2)), h5py.ExternalLink("other.h5", "/x")
    f.create_dataset("packed", data=[1, 2, 3], scaleoffset=0)
with h5py.File("PyTables", "w") as f:
    dataset(f, "x", X, fs=10, CLASS="ARRAY", TITLE="")
    dataset(f, "_i_x/sorted", X)
    dataset(f, "pickled", X.astype("u1"), PSEUDOATOM="object")
with h5py.File("nothing", "w") as f:
    f.create_dataset("packed", data=[1, 2, 3], scaleoffset=0)
with h5py.File("OpenSignals", "w") as f:
    for name in "A", "B":
        device = f.create_group(name)
        device.attrs.update({"device": "bitalino", "sampling rate": 10, "date": "2020-1-2", "time": "3:4:5.6"})
        dataset(device, "raw/channel_1", X[:, None], sensor="BVP")
        dataset(device, "raw/nSeq", np.array([[14], [15], [0 if name == "A" else 2]], "u2"))
    dataset(f, "A/digital/digital_1", np.array([[0], [1], [1]], "u2"))
    dataset(f, "A/support/level_10/channel_1/mean", X)
