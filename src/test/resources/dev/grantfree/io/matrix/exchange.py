"""Checks the files called ours* here, and writes others for grantfree to read."""
import numpy as np
import scipy.io
import scipy.sparse

cube = np.arange(1.0, 25.0).reshape((2, 3, 4), order="F")
page = cube[:, :, 0]

for kind, factor in [("real", 1 / 7), ("complex", (1 - 2j) / 7)]:
    for name, values in [("page", page), ("cube", cube), ("vector", page.ravel("F"))]:
        stem = f"ours-{kind}-{name}"
        found = [np.load(stem + ".npy"), np.load(stem + ".npz")["X"]]
        found.append(scipy.io.loadmat(stem + ".mat")["X"].squeeze())
        if values.ndim < 3:
            for suffix, delimiter in [(".csv", ","), (".tsv", "\t"), (".txt", None)]:
                found.append(
                    np.loadtxt(stem + suffix, type(factor), delimiter=delimiter)
                )
        for array in found:
            assert array.shape == values.shape and array.dtype == type(factor), stem
            np.testing.assert_allclose(array, values * factor, rtol=1e-15, err_msg=stem)

for code in "i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 c8 c16".split():
    values = cube * (1 - 2j) if code[0] == "c" else cube
    kind = "complex" if code[0] == "c" else "real"
    for ending, mark in [("little", "<"), ("big", ">")]:
        for order in "CF":
            np.save(
                f"{kind}-cube-{code}-{ending}-{order}",
                values.astype(mark + code, order=order),
            )
if np.finfo(np.longdouble).nmant == 63:
    np.save("real-cube-longdouble", cube.astype(np.longdouble))
    np.save("complex-cube-longdouble", (cube * (1 - 2j)).astype(np.clongdouble))

for kind, factor in [("real", 1), ("complex", 1 - 2j)]:
    np.savez(f"{kind}-cube-stored", A=cube * factor, note="text", count=3)
    np.savez_compressed(f"{kind}-cube-deflated", A=cube * factor)
    for packed in [False, True]:
        workspace = {"note": "text", "s": {"n": 3, "A": cube * factor}, "count": 3}
        scipy.io.savemat(
            f"{kind}-cube-struct-{packed}.mat", workspace, do_compression=packed
        )
    sparse = scipy.sparse.csc_matrix(page * factor)
    for version in "45":
        scipy.io.savemat(
            f"{kind}-page-v{version}.mat", {"A": page * factor}, format=version
        )
        scipy.io.savemat(
            f"{kind}-page-sparse-v{version}.mat", {"A": sparse}, format=version
        )
    for layout in ["csr", "csc", "coo"]:
        scipy.sparse.save_npz(f"{kind}-page-{layout}", sparse.asformat(layout))
    np.savetxt(f"{kind}-page-spaces.txt.gz", page * factor, header="made by NumPy")
    np.savetxt(f"{kind}-page-commas.csv", page * factor, delimiter=",")

np.save("pickled", np.array([{"a": 1}, None]), allow_pickle=True)
