"""Comparing what wcfl makes of a circuit with a matrix from its SDK."""

import numpy as np

import wcfl


def matrix_of(circuit):
    """Simulate a circuit on one half of a maximally entangled state, which gives its whole matrix, qubit 0 lowest."""
    lines = wcfl.to_qasm(circuit).split("\n")
    n = int(lines[0].partition("qubit[")[2].partition("]")[0])
    lines[0] += f" qubit[{n}] twin; h twin; cx twin, q;"
    matrix = np.zeros(4**n, complex)
    for bits, amplitude in wcfl.simulate("\n".join(lines), 0, list=4**n, field="float").amplitudes.items():
        matrix[int(bits, 2)] = complex(amplitude)
    return matrix.reshape(2**n, 2**n).T * 2 ** (n / 2)


def assert_matrix(circuit, expected, big_endian=False):
    """Compare every entry, and so the global phase too."""
    if big_endian:
        n = len(expected).bit_length() - 1
        order = [int(f"{k:0{n}b}"[::-1], 2) for k in range(2**n)]
        expected = expected[np.ix_(order, order)]
    np.testing.assert_allclose(matrix_of(circuit), expected, atol=1e-9)


def random_unitary(qubits, seed=1):
    random = np.random.default_rng(seed)
    return np.linalg.qr(random.normal(size=(2**qubits, 2**qubits, 2)) @ [1, 1j])[0]
