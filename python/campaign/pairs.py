"""The seeded pairs of the campaign, and their broken twins."""

import random
from dataclasses import dataclass
from typing import Any

import numpy as np
from mqt.bench import BenchmarkLevel, get_benchmark
from qiskit import QuantumCircuit, transpile
from qiskit.circuit import CircuitInstruction
from qiskit.circuit.library import RVGate, UGate
from qiskit.quantum_info import Operator, Statevector

from compilers import COMPILERS, Compiled

_WIDE = (5, 8, 12, 16, 24, 32, 48, 64, 96, 127)
_DENSE = (5, 6, 8, 10, 12, 16, 20, 24, 32)
_EVEN = (6, 8, 12, 16, 24, 32, 64, 126)

# The widths of each family. They end where the number of gates takes off.
FAMILIES: dict[str, tuple[int, ...]] = {
    **dict.fromkeys(("bv", "dj", "ghz", "graphstate", "qnn", "vqe_real_amp", "vqe_su2", "wstate"), _WIDE),
    **dict.fromkeys(("qft", "qftentangled", "qpeexact", "qpeinexact"), (*_DENSE, 48)),
    **dict.fromkeys(("ae", "qaoa", "vqe_two_local", "hhl"), _DENSE[:-1]),
    **dict.fromkeys(("cdkm_ripple_carry_adder", "full_adder", "bmw_quark_cardinality"), _EVEN),
    **dict.fromkeys(("draper_qft_adder", "modular_adder", "bmw_quark_copula"), _EVEN[:-2]),
    **dict.fromkeys(("multiplier", "rg_qft_multiplier"), (8, 12, 16)),
    **dict.fromkeys(("grover", "qwalk"), (5, 6, 7)),
    "half_adder": (5, 9, 17, 33),
    "hrs_cumulative_multiplier": (5, 9, 13),
    "randomcircuit": _DENSE[:-2],
    "vbe_ripple_carry_adder": (7, 10, 16, 31, 64, 127),
}

DEVICES = {
    "iqm_crystal_20": 20,
    "ibm_falcon_27": 27,
    "iqm_crystal_54": 54,
    "rigetti_ankaa_84": 84,
    "ibm_eagle_127": 127,
    "ibm_heron_133": 133,
}

# How often each compiler is drawn, and the most qubits and gates that it compiles in reasonable time.
_SHARES = {
    **{f"qiskit{level}": (19, 127, 20_000) for level in range(4)},
    "tket": (13, 127, 1000),
    "cirq": (9, 64, 300),
    "bqskit": (2, 8, 50),
}

_GATES = ["h", "x", "y", "z", "s", "sdg", "t", "tdg", "rx", "ry", "rz", "p", "u"]
_GATES += ["cx", "cz", "ch", "cp", "cry", "crz", "rzz", "rxx", "swap", "ccx"]

_SIMULATED_QUBITS = 12


@dataclass
class Pair:
    """A circuit and its compilation. In the twin, `broken` takes the place of `source`."""

    number: int
    family: str
    compiler: str
    device: str
    source: Any
    broken: Any
    fault: str
    compiled: Compiled


def make(seed: int, number: int) -> Pair:
    """Make one pair. Each is drawn apart from the others, so the first n are a fair sample."""
    chance = random.Random(f"{seed} {number}")
    (compiler,) = chance.choices(list(_SHARES), [share for share, _, _ in _SHARES.values()])
    _, most_qubits, most_gates = _SHARES[compiler]
    while True:
        family = chance.choice(sorted(FAMILIES))
        width = chance.choice(FAMILIES[family])
        if width <= most_qubits:
            gates, measured = _benchmark(family, width, chance)
            if gates.size() <= most_gates:
                break
    # Only Qiskit's circuits can tell the other tools of a layout without measurements.
    if compiler.startswith("qiskit") and chance.random() < 1 / 3:
        measured = []
    elif width > _SIMULATED_QUBITS or not measured:
        measured = list(range(width))
    device = chance.choice([name for name, qubits in DEVICES.items() if qubits >= width])
    fault, broken = _broken(gates, measured, chance)
    source = _with_measurements(gates, measured)
    compiled = COMPILERS[compiler](source, device, chance)
    return Pair(number, family, compiler, device, source, _with_measurements(broken, measured), fault, compiled)


def _benchmark(family: str, width: int, chance: random.Random) -> tuple[Any, list[int]]:
    """Return a benchmark in common gates, and the qubits that it measures."""
    seeded = {"seed": chance.getrandbits(16)} if family in ("graphstate", "qaoa") else {}
    circuit = get_benchmark(family, BenchmarkLevel.ALG, width, random_parameters=False, **seeded)
    circuit = circuit.assign_parameters([chance.uniform(0, 2 * np.pi) for _ in circuit.parameters])
    circuit = transpile(circuit, basis_gates=_GATES, optimization_level=0, qubits_initially_zero=False)
    gates, measured = QuantumCircuit(circuit.num_qubits), set()
    for step in circuit.data:
        qubits = [circuit.find_bit(qubit).index for qubit in step.qubits]
        if step.name == "measure":
            measured.update(qubits)
        elif step.name != "barrier":
            gates.append(step.operation, qubits, copy=False)
    return gates, sorted(measured)


def _with_measurements(gates: Any, measured: list[int]) -> Any:
    if not measured:
        return gates
    circuit = QuantumCircuit(gates.num_qubits, len(measured)).compose(gates)
    circuit.measure(measured, range(len(measured)))
    return circuit


def _broken(gates: Any, measured: list[int], chance: random.Random) -> tuple[str, Any]:
    """Change one gate, in a way that is known to matter without asking any checker.

    With no measurement, the distance is that of the change itself. Measurements can hide a change, so there
    it is confirmed by simulation. A circuit too wide for that is measured on every qubit and gets a rotation about
    a random axis, which almost surely is not diagonal once it is moved to the end.
    """
    blind = bool(measured) and gates.num_qubits > _SIMULATED_QUBITS
    while True:
        fault = "extra rotation" if blind else chance.choice(["extra rotation", "gate dropped", "angle changed"])
        broken, place = gates.copy(), chance.randrange(len(gates.data))
        step = gates.data[place]
        if fault == "extra rotation":
            axis = np.array([chance.gauss(0, 1) for _ in range(3)])
            turn = RVGate(*axis / np.linalg.norm(axis) * chance.uniform(0.2, 2)).definition.data[0].params
            broken.data.insert(place, CircuitInstruction(UGate(*turn), step.qubits[:1]))
        elif fault == "angle changed" and len(step.params) == 1:
            broken.data[place] = step.replace(
                operation=step.operation.base_class(step.params[0] + chance.uniform(0.1, 1))
            )
        elif fault == "gate dropped" and step.name != "swap" and _is_far_from_nothing(step.operation):
            del broken.data[place]
        else:
            continue
        if blind or not measured or _outcomes_differ(gates, broken, measured, chance):
            return fault, broken


def _is_far_from_nothing(gate: Any) -> bool:
    matrix = Operator(gate).data
    return bool(abs(np.trace(matrix)) < 0.99 * len(matrix))


def _outcomes_differ(a: Any, b: Any, measured: list[int], chance: random.Random) -> bool:
    start = QuantumCircuit(a.num_qubits)
    for qubit in start.qubits:
        start.u(chance.uniform(0, np.pi), chance.uniform(0, 2 * np.pi), 0, qubit)
    ours, theirs = (Statevector(start).evolve(circuit).probabilities(measured) for circuit in (a, b))
    return bool(np.abs(ours - theirs).sum() / 2 > 0.01)


def warm_up() -> list[Pair]:
    """Return tiny pairs that take each tool through each of its readers."""
    import cirq
    import pytket
    from qiskit.transpiler import CouplingMap

    bell = QuantumCircuit(2)
    bell.h(0)
    bell.cx(0, 1)
    sources = bell, _with_measurements(bell, [0, 1])
    laid_out = [transpile(source, coupling_map=CouplingMap.from_line(2), optimization_level=0) for source in sources]
    natives = *laid_out, pytket.Circuit(2).H(0), cirq.Circuit(cirq.H(cirq.LineQubit(1)))
    return [
        Pair(0, "", "qiskit0", "", sources[k % 2], bell, "", Compiled(native, laid_out[k % 2]))
        for k, native in enumerate(natives)
    ]
