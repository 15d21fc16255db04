"""Writes the same variables as version 5, with SciPy, and as version 7.3, with h5py in the layout that MATLAB uses."""
import os
import sys

import h5py
import numpy as np
import scipy.io
from numpy.typing import NDArray

Value = NDArray[np.generic] | float | str | list["Value"] | dict[str, "Value"] | tuple[dict[str, "Value"], ...]


def put(group: h5py.Group, name: str, value: Value) -> h5py.HLObject:
    """Stores a dict as a struct, a tuple of dicts as an array of structs, and a list as a cell array."""
    def references(values: list[Value]) -> NDArray[np.object_]:
        pool = group.file.require_group("#refs#")
        return np.array([[put(pool, str(next(NUMBERS)), v).ref] for v in values], h5py.ref_dtype)

    if isinstance(value, dict | tuple):
        item, kind = group.create_group(name), "struct"
        fields = list(value if isinstance(value, dict) else value[0])
        order = np.empty(len(fields), h5py.vlen_dtype("S1"))
        for i, field in enumerate(fields):
            order[i] = np.array(list(field), "S1")
            if isinstance(value, dict):
                put(item, field, value[field])
            else:
                item[field] = references([element[field] for element in value])
        item.attrs["MATLAB_fields"] = order
    elif isinstance(value, list):
        item, kind = group.create_dataset(name, data=references(value)), "cell"
    else:
        array = np.atleast_2d(np.frombuffer(value.encode("utf-16le"), "u2") if isinstance(value, str) else value)
        kind = "char" if isinstance(value, str) else array.dtype.name.replace("float64", "double")
        item = group.create_dataset(name, data=array.T if array.size else np.array(array.shape, "u8"), compression="gzip")
        if not array.size:
            item.attrs["MATLAB_empty"] = np.uint8(1)
    item.attrs["MATLAB_class"] = np.bytes_(kind)
    return item


def for_scipy(value: Value) -> Value:
    if isinstance(value, dict):
        return {name: for_scipy(v) for name, v in value.items()}
    if isinstance(value, tuple):
        return np.array([tuple(map(for_scipy, e.values())) for e in value], [(name, object) for name in value[0]])
    if isinstance(value, list):
        cells = np.empty(len(value), object)
        for i, v in enumerate(value):
            cells[i] = for_scipy(v)
        return cells
    return value


def write(name: str, variables: dict[str, Value]) -> None:
    scipy.io.savemat(f"{name} 5", for_scipy(variables), appendmat=False)
    with h5py.File(f"{name} 7.3", "w", userblock_size=512) as f:
        for key, value in variables.items():
            put(f, key, value)
        if name == "objects":
            put(f, "t", np.array([0xDD000000, 2, 1, 1, 1, 1], "u4")).attrs["MATLAB_object_decode"] = 3
            put(f, "sparse", {"data": X}).attrs["MATLAB_sparse"] = 3
        if name == "circle":
            f["c"][0, 0] = f["c"].ref
    with open(f"{name} 7.3", "r+b") as f:
        f.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


os.chdir(sys.argv[1])
NUMBERS = iter(range(10**6))
X = np.array([1.0, 2, 3])
write("matrix", {"data": np.array([[1, 4], [2, 5], [3, 6]], "i2"), "fs": 10.0, "labels": ["ECG", "Ω"], "units": ["mV", ""]})
write("structs", {"rec": ({"name": "ECG", "fs": 500.0, "data": X}, {"name": "ABP", "fs": 125.0, "data": X + 3})})
write("fields", {"s": {"z": X, "a": X + 3, "none": np.zeros((0, 0)), "fs": 10.0}})
write("cells", {"c": ["note", X, X + 3], "fs": 10.0})
write("objects", {"cube": np.ones((2, 2, 2)), "fs": 10.0, "x": X, "z": X * 1j})
write("CapnoBase", {
    "labels": {"co2": {"artif": {"x": np.array([1.0, 2, 3, 5])}, "startinsp": {"x": 2.0}}},
    "param": {"samplingrate": {"co2": 10.0}}, "reference": {"rr": {"x": X, "y": X}}, "signal": {"co2": {"y": X}},
})
write("circle", {"c": [X], "fs": 10.0})
