"""Given only exported files, solves each system and finds its eigenvalues. Prints one JSON line for each folder."""

import json
import sys
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse
from scipy.optimize import linear_sum_assignment


def dense(matrix):
    return matrix.toarray() if scipy.sparse.issparse(matrix) else np.asarray(matrix)


for folder in map(Path, sys.argv[1:]):
    files = {path.stem: dense(scipy.io.mmread(str(path))) for path in folder.glob("*.mtx")}
    mat = scipy.io.loadmat(folder / "system.mat")
    npz = np.load(folder / "system.npz")
    agree = sorted(npz.files) == sorted(files) and all(
        np.array_equal(dense(mat[name]), value) and np.array_equal(npz[name].reshape(value.shape), value)
        for name, value in files.items()
    )
    A, b, x = files["A"], files["b"], files["x"]
    theirs = np.linalg.eigvals(files.get("Pinv", np.eye(len(A))) @ A)
    re, im, times = np.loadtxt(folder / "eigenvalues.csv", delimiter=",", skiprows=1, ndmin=2).T
    gaps = abs(theirs[:, None] - np.repeat(re + 1j * im, times.astype(int))[None, :])
    report = {
        "agree": bool(agree) and gaps.shape[0] == gaps.shape[1],
        "solution": np.linalg.norm(np.linalg.solve(A, b) - x) / np.linalg.norm(x),
        "eigenvalues": gaps[linear_sum_assignment(gaps)].max() / abs(theirs).max(),
    }
    print(json.dumps(report))
