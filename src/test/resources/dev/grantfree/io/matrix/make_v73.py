"""Writes workspace-v73.mat with h5py, in the layout of MATLAB's save -v7.3."""
import h5py
import numpy as np

PAIR = np.dtype([("real", "f8"), ("imag", "f8")])


def tag(node, matlab_class):
    node.attrs["MATLAB_class"] = np.bytes_(matlab_class)
    return node


def pairs(values):
    return np.ascontiguousarray(values, dtype="c16").view(PAIR)


counting = np.arange(1.0, 25.0).reshape((2, 3, 4), order="F")
page = counting[:, :, 0]
with h5py.File("workspace-v73.mat", "w", userblock_size=512) as file:
    tag(
        file.create_dataset(
            "cube", data=counting.T, chunks=(2, 2, 2), compression="gzip"
        ),
        "double",
    )
    tag(
        file.create_dataset("z", data=pairs((page - 1j * page).T), compression="gzip"),
        "double",
    )
    tag(file.create_dataset("text", data=np.array([[104], [105]], "u2")), "char")
    struct = tag(file.create_group("s"), "struct")
    tag(struct.create_dataset("bytes", data=(page.T + 200).astype("u1")), "uint8")
    # Chunks that are never written take no room.
    tag(file.create_dataset("large", (18_000, 20_000), "f8", chunks=True), "double")
    tag(file.create_dataset("long", (3_000_000_000, 1), "u1", chunks=True), "uint8")
    sparse = tag(file.create_group("sparse"), "double")
    sparse.attrs["MATLAB_sparse"] = np.uint64(2)
    sparse["data"] = pairs([7 + 1j, 8])
    sparse["ir"] = np.array([1, 0], "u8")
    sparse["jc"] = np.array([0, 1, 1, 2], "u8")
with open("workspace-v73.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")
