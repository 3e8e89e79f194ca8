"""Gates for a unitary matrix.

An SDK's own synthesis may round, or drop the phase, and is often the very code under test.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from typing import Any

from ._errors import UnsupportedError
from ._program import controlled, gate

MOST_QUBITS = 8

_NOISE = 1e-16  # what rounding leaves of a zero
_SLACK = 1e-7  # the most by which a matrix may miss being unitary


def check_size(qubits: int) -> None:
    if qubits > MOST_QUBITS:
        raise UnsupportedError(f"it is known only by a matrix on {qubits} qubits, and the limit is {MOST_QUBITS}")


def matrix_gates(matrix: Any, wires: Sequence[str]) -> list[str]:
    """Decompose a NumPy matrix whose index has wires[k] as bit k.

    Givens rotations clear the entries below the diagonal. In Gray code order two neighbouring
    rows differ in one bit, so each rotation is one gate on that wire, controlled by all the others.
    The matrix is the diagonal that is left, followed by the inverses of the rotations in reverse.
    """
    check_size(len(wires))
    gray = [k ^ k >> 1 for k in range(1 << len(wires))]
    entries = matrix.astype(complex).tolist()
    if len(entries) != len(gray):
        raise UnsupportedError("its matrix is not one on qubits")
    rows = [[entries[r][c] for c in gray] for r in gray]
    undo = []
    for column in range(len(gray)):
        for r in range(len(gray) - 1, column, -1):
            upper, lower = rows[r - 1][column:], rows[r][column:]
            if abs(lower[0]) < _NOISE:
                continue
            half = math.atan2(abs(lower[0]), abs(upper[0]))
            turn = cmath.phase(lower[0]) - cmath.phase(upper[0])
            cos, sin = math.cos(half), cmath.rect(math.sin(half), turn)
            rows[r - 1][column:] = [cos * x + sin.conjugate() * y for x, y in zip(upper, lower, strict=True)]
            rows[r][column:] = [cos * y - sin * x for x, y in zip(upper, lower, strict=True)]
            if gray[r] < gray[r - 1]:
                half, turn = -half, -turn
            target = (gray[r] ^ gray[r - 1]).bit_length() - 1
            undo += _where(gray[r], target, wires, [gate(f"u({2 * half!r},{turn!r},{-turn!r})", [wires[target]])])
        row = rows[column]
        if not all(abs(x) < _SLACK for x in (abs(row[column]) - 1, *row[column + 1 :])):
            raise UnsupportedError("its matrix is not unitary")
    phases = {state: cmath.phase(rows[k][k]) for k, state in enumerate(gray)}
    return _diagonal([phases[state] for state in range(len(gray))], wires) + undo[::-1]


def _diagonal(phases: Sequence[float], wires: Sequence[str]) -> list[str]:
    statements = []
    for state in range(0, len(phases), 2):
        pair = [gate(f"gphase({phases[state]!r})", ())] if abs(phases[state]) > _NOISE else []
        if wires and abs(step := phases[state + 1] - phases[state]) > _NOISE:
            pair.append(gate(f"p({step!r})", wires[:1]))
        statements += _where(state, 0, wires, pair)
    return statements


def _where(state: int, target: int, wires: Sequence[str], statements: list[str]) -> list[str]:
    others = [k for k in range(len(wires)) if k != target]
    return controlled(statements, [wires[k] for k in others], [state >> k & 1 for k in others])
