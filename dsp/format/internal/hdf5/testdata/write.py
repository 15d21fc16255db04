"""Writes HDF5 files into a folder, and beside each what h5py reads from it.

Usage: write.py FOLDER [seeds]. With "seeds", only small files for fuzzing are written.
"""
import sys
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray
from h5py import h5d, h5f, h5p, h5s, h5t, h5z

RANDOM = np.random.default_rng(1)
# What the sparse datasets hold, by path. h5py would take many seconds to read them.
SPARSE: dict[str, NDArray[np.generic]] = {}


def noise(*shape: int) -> NDArray[np.generic]:
    return RANDOM.integers(-99, 99, shape).astype("<i2")


def low_level(f: h5py.File, name: str, data: NDArray[np.generic], adjust: Callable[[h5p.PropDCID], object]) -> None:
    properties = h5p.create(h5p.DATASET_CREATE)
    adjust(properties)
    dataset = h5d.create(f.id, name.encode(), h5t.py_create(data.dtype), h5s.create_simple(data.shape), properties)
    dataset.write(h5s.ALL, h5s.ALL, data)


def types(f: h5py.File) -> None:
    for order, prefix in ("<", "little"), (">", "big"):
        for code in "i1 u1 i2 u2 i4 u4 i8 u8".split():
            limits = np.iinfo(code)
            f[f"{prefix}/{code}"] = np.array([limits.min, 1, 100, limits.max], order + code)
        for code in "f2 f4 f8".split():
            f[f"{prefix}/{code}"] = np.array([-1.5, 0.1, 3e-6, np.inf, np.nan, 0], order + code)
    for name, base in ("twelve bits", h5t.STD_I16BE), ("unsigned bits", h5t.STD_U32LE):
        narrow = base.copy()
        narrow.set_precision(12)
        narrow.set_offset(2)
        h5d.create(f.id, name.encode(), narrow, h5s.create_simple((3,))).write(h5s.ALL, h5s.ALL, np.array([-2048, 5, 2047]))
    f["scalar"] = 2.5
    f["bool"] = [True, False]
    f["enum"] = np.array([1, 7], h5py.enum_dtype({"on": 1, "a longer name": 7}, basetype="i2"))
    f["empty"] = np.zeros((0, 3))
    f["null"] = h5py.Empty("f4")
    f["fixed text"] = np.array([b"ECG", b"pressure"])
    f["text µ"] = np.array(["Ω", "", "x" * 9000], h5py.string_dtype())
    record = np.dtype([("t", ">f8"), ("name", "S3"), ("free", h5py.string_dtype()), ("xyz", "i2", (3,)),
                       ("inner", [("state", h5py.enum_dtype({"a": 0, "b": 1})), ("v", "f4")])], align=True)
    f["record type"] = record
    rows = np.array([(0.5, b"ab", "one", (1, 2, 3), (1, 4)), (1.5, b"cde", "two", (4, 5, 6), (0, 8))], record)
    f["records"] = rows
    f.create_dataset("shared records", data=rows, dtype=f["record type"], chunks=(1,), compression="gzip")
    f["plain records"] = np.array([(1, 2.5), (3, 4.5)], [("a", "u1"), ("b", "f8")])
    f["references"] = np.array([f["scalar"].ref, f["big"].ref, h5py.Reference()], h5py.ref_dtype)
    ragged = f.create_dataset("ragged", (3,), h5py.vlen_dtype("f4"))
    ragged[0], ragged[2] = [1, 2, 3], [4]
    f["scalar"].attrs.update({"unit": "µV", "fs": 250, "gains": [[1.5, 2], [3, 4]],
                              "names": ["a", "b"], "fixed": np.bytes_("mV")})
    f["number type"] = np.dtype(">i4")
    f["scalar"].attrs.create("shared", [1, 2], dtype=f["number type"])
    f["soft"] = h5py.SoftLink("/scalar")
    f["outside"] = h5py.ExternalLink("other.h5", "/x")


def storage(f: h5py.File, scale: int = 1) -> None:
    low_level(f, "compact", noise(4, 5), lambda p: p.set_layout(h5d.COMPACT))
    low_level(f, "implicit", noise(7, 9), lambda p: (p.set_chunk((2, 4)), p.set_alloc_time(h5d.ALLOC_TIME_EARLY)))
    low_level(f, "checksum first", noise(99),
              lambda p: (p.set_chunk((10,)), p.set_fletcher32(), p.set_shuffle(), p.set_deflate(4)))
    f["contiguous"] = noise(3, 4, 5)
    f.create_dataset("never written", (5,), "f4", fillvalue=7)
    filters = {"plain": {}, "gzip": {"compression": "gzip", "shuffle": True, "fletcher32": True}}
    for name, options in filters.items():
        for index, shape, chunks, greatest in [
            ("single", (6, 5), (6, 5), None),
            ("fixed", (7, 9, 5), (2, 4, 3), None),
            ("fixed with room", (7, 9), (2, 4), (20, 30)),
            ("fixed and paged", (25 * scale,), (1,), None),
            ("extensible", (12 * scale, 3), (2, 2), (None, 3)),
            ("extensible in the middle", (3, 2 * scale, 5), (2, 3, 2), (8, None, 5)),
            ("tree", (scale, 70 if scale > 1 else 3), (1, 1), (None, None)),
        ]:
            f.create_dataset(f"{name}/{index}", data=noise(*shape), chunks=chunks, maxshape=greatest, **options)
    f.create_dataset("lzf", data=np.concatenate([np.arange(900) % 7, np.zeros(900), RANDOM.random(200)]),
                     chunks=(200,), compression="lzf")
    f.create_dataset("odd checksum", data=noise(33).astype("i1"), chunks=(11,), fletcher32=True)


def large_storage(f: h5py.File) -> None:
    storage(f, 100)
    f.create_dataset("long checksum", data=np.full(300_000, 255, "u1"), chunks=(300_000,), fletcher32=True)
    for name, size, greatest in ("sparse fixed", 5000, None), ("sparse extensible", 600_000, (None,)):
        sparse = f.create_dataset(name, (size,), "i2", chunks=(1,), maxshape=greatest, fillvalue=-1)
        SPARSE[f"/{name}"] = np.full(size, -1)
        for at in 0, size // 4, size // 2, size - 1500, size - 1:
            sparse[at] = SPARSE[f"/{name}"][at] = at % 1000


def crowds(f: h5py.File, members: int = 1500) -> None:
    f["one"] = 1
    for i in range(members):
        f[f"many/{i} {'long name ' * (members // 30)}"] = f["one"]
    for i in range(members // 5):
        f["many"].attrs[f"attribute {i}"] = i
    ordered = f.create_group("ordered", track_order=True)
    for i in range(20, 0, -1):
        ordered[str(i)] = i
        ordered.attrs[str(i)] = f"text {i}"
    del ordered["7"]
    ordered.attrs["huge"] = np.arange(600)


def small(f: h5py.File) -> None:
    types(f)
    crowds(f, 12)


def unsupported(f: h5py.File) -> None:
    f.create_dataset("scale-offset", data=noise(99), scaleoffset=0)
    low_level(f, "N-bit", noise(99), lambda p: (p.set_chunk((10,)), p.set_filter(h5z.FILTER_NBIT)))
    low_level(f, "Blosc", noise(99), lambda p: (p.set_chunk((10,)), p.set_filter(32001, h5z.FLAG_OPTIONAL)))
    f.create_dataset("external files", (4,), "f8", external=[("elsewhere.bin", 0, 32)])
    layout = h5py.VirtualLayout((4,), "f8")
    layout[:] = h5py.VirtualSource("elsewhere.h5", "x", (4,))
    f.create_virtual_dataset("virtual storage", layout)


def ramp(f: h5py.File) -> None:
    f.create_dataset("chunked", data=np.arange(400.0), chunks=(100,), fletcher32=True)
    f["contiguous"] = np.arange(400.0) + 1000


def describe(f: h5py.File, values: NDArray[Any]) -> str:
    if values.dtype.names:
        return "{" + ", ".join(f"{name} {describe(f, values[name])}" for name in values.dtype.names) + "}"
    shape = "[" + " ".join(map(str, values.shape)) + "]"
    if values.dtype.kind in "biuf":
        numbers = np.nan_to_num(values.astype("<f8"), nan=-12345, posinf=np.inf)
        return f"{shape} {zlib.crc32(numbers.tobytes())}"
    items = []
    for item in values.flat:
        if isinstance(item, h5py.Reference):
            items.append(str(h5py.h5o.get_info(f[item].id).addr if item else "null"))
        elif isinstance(item, np.ndarray):
            items.append(describe(f, item))
        else:
            items.append(item.decode() if isinstance(item, bytes) else item)
    return f"{shape} {'|'.join(items)}"


def listing(f: h5py.File, item: h5py.HLObject, path: str) -> Iterator[str]:
    for name in sorted(item.attrs):
        yield f"{path}@{name} {describe(f, np.asarray(item.attrs[name]))}"
    if path in SPARSE:
        yield f"{path} {describe(f, SPARSE[path])}"
    elif isinstance(item, h5py.Dataset):
        yield f"{path} {describe(f, np.zeros(0) if item.shape is None else np.asarray(item[()]))}"
    elif isinstance(item, h5py.Group):
        for name in item:
            link = item.get(name, getlink=True)
            if isinstance(link, h5py.HardLink):
                yield from listing(f, item[name], f"{path}/{name}")
            else:
                yield f"{path}/{name} {type(link).__name__}"


def main() -> None:
    folder, seeds = Path(sys.argv[1]), len(sys.argv) > 2
    fills: list[Callable[[h5py.File], None]] = [small, storage, ramp] if seeds else [types, large_storage, crowds]
    for fill in fills:
        for version in "earliest", "latest":
            with h5py.File(folder / f"{fill.__name__} {version}.h5", "w", libver=version) as f:
                fill(f)
    if seeds:
        with h5py.File(folder / "unsupported.h5", "w") as f:
            unsupported(f)
        return
    with h5py.File(folder / "user block.h5", "w", libver=("v108", "v108"), userblock_size=2048) as f:
        small(f)
        storage(f)
    narrow = h5p.create(h5p.FILE_CREATE)
    narrow.set_sizes(4, 4)
    with h5py.File(h5f.create(bytes(folder / "short addresses.h5"), fcpl=narrow)) as f:
        small(f)
    for path in folder.glob("*.h5"):
        with h5py.File(path) as f:
            path.with_suffix(".txt").write_text("\n".join(listing(f, f["/"], "")))


main()
