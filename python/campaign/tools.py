"""The checkers of the campaign. Each says whether a source and its compilation are equivalent, or None."""

import functools
import math
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qiskit import QuantumCircuit, qasm2, transpile

import wcfl
from pairs import Pair

TOLERANCE = 1e-3


@dataclass
class Answer:
    equivalent: bool | None
    method: str = ""


class UnreadableError(Exception):
    """The tool does not take such a pair."""


# A tool does what it may do untimed, and returns the call to time.
Tool = Callable[[Any, Pair, float], Callable[[], Answer]]


def by_wcfl(source: Any, pair: Pair, limit: float, no_rewrite: bool = False) -> Callable[[], Answer]:
    wcfl.check("qreg q[1];", "qreg q[1];")  # the long-lived process is ready, as QCEC's library is loaded

    def call() -> Answer:
        result = wcfl.check_compilation(
            source, pair.compiled.native, tolerance=TOLERANCE, timeout=limit, seed=1, no_rewrite=no_rewrite
        )
        return Answer(None if result.verdict == "undecided" else bool(result), result.method or "")

    return call


def by_qcec(source: Any, pair: Pair, limit: float) -> Callable[[], Answer]:
    from mqt import qcec

    # Two states that are a distance d apart have an infidelity of about d².
    options: dict[str, Any] = {
        "timeout": limit,
        "trace_threshold": TOLERANCE,
        "fidelity_threshold": TOLERANCE**2,
        "seed": 1,
    }
    options["check_partial_equivalence"] = source.num_clbits > 0  # the same question as wcfl's
    verify = qcec.verify
    if source.num_clbits and pair.compiler.startswith("qiskit"):
        verify = functools.partial(qcec.verify_compilation, optimization_level=int(pair.compiler[-1]))

    def call() -> Answer:
        verdict = verify(source, pair.compiled.in_qiskit, **options).equivalence.name
        if verdict == "not_equivalent" or verdict.startswith("equivalent"):
            return Answer(verdict != "not_equivalent", verdict)
        return Answer(None, verdict)

    return call


def by_pyzx(source: Any, pair: Pair, limit: float) -> Callable[[], Answer]:
    import pyzx

    texts = _unitaries(source, pair)

    def call() -> Answer:
        a, b = map(pyzx.Circuit.from_qasm, texts)
        return Answer(a.verify_equality(b) or None)  # a failure to reduce shows nothing

    return call


def by_quprs(source: Any, pair: Pair, limit: float) -> Callable[[], Answer]:
    from QuPRS import check_equivalence

    texts = _unitaries(source, pair)

    def call() -> Answer:
        verdict = check_equivalence(*map(qasm2.loads, texts), timeout=math.ceil(limit)).equivalent
        return Answer({"equivalent": True, "equivalent*": True, "not_equivalent": False}.get(verdict), str(verdict))

    return call


def by_quokka(source: Any, pair: Pair, limit: float) -> Callable[[], Answer]:
    import quokka_sharp

    texts = _unitaries(source, pair)
    quokka_sharp.config.CONFIG["TIMEOUT"] = math.ceil(limit)

    def call() -> Answer:
        with tempfile.TemporaryDirectory() as folder:
            paths = [Path(folder, name) for name in ("a.qasm", "b.qasm")]
            for path, text in zip(paths, texts, strict=True):
                path.write_text(text)
            verdict = quokka_sharp.functionalities.eq(*map(str, paths), basis="comp", check="cyclic", N=1)
        if str(verdict).startswith("ERROR"):
            raise RuntimeError(verdict)
        return Answer(verdict if isinstance(verdict, bool) else None, str(verdict))

    return call


def _unitaries(source: Any, pair: Pair) -> tuple[str, str]:
    """Spell a pair for tools that know no layout, ancilla or measurement, if it can do without them."""
    compiled = pair.compiled.in_qiskit
    if source.num_clbits:
        raise UnreadableError
    wires = {compiled.qubits[w]: k for k, w in enumerate(compiled.layout.initial_index_layout(filter_ancillas=True))}
    if any(qubit not in wires for step in compiled.data for qubit in step.qubits):
        raise UnreadableError
    plain = QuantumCircuit(len(wires))
    for step in compiled.data:
        plain.append(step.operation, [wires[qubit] for qubit in step.qubits])
    ends = [wires[compiled.qubits[w]] for w in compiled.layout.final_index_layout()]
    for k in range(len(ends)):
        if ends[k] != k:
            plain.swap(k, ends[k])
            ends[ends.index(k)], ends[k] = ends[k], k
    gates = ["h", "x", "z", "s", "sdg", "t", "tdg", "rx", "rz", "cx", "cz"]
    a, b = (qasm2.dumps(transpile(circuit, basis_gates=gates, optimization_level=0)) for circuit in (source, plain))
    return a, b


TOOLS: dict[str, Tool] = {
    "wcfl": by_wcfl,
    "wcfl-no-rewrite": functools.partial(by_wcfl, no_rewrite=True),
    "qcec": by_qcec,
    "pyzx": by_pyzx,
    "quprs": by_quprs,
    "quokka": by_quokka,
}
