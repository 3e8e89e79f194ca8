"""The compilers of the campaign. Each takes a Qiskit circuit and a device of MQT Bench."""

import functools
import math
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from mqt.bench.targets import get_device
from qiskit import QuantumCircuit, qasm2, transpile


@dataclass
class Compiled:
    native: Any
    """What the compiler returned, which wcfl gets."""
    in_qiskit: Any
    """The same for other tools, with its layout, or else with logical qubit k starting on wire k."""


device = functools.cache(get_device)


def by_qiskit(level: int, source: Any, name: str, chance: random.Random) -> Compiled:
    seed = chance.getrandbits(16)
    chip = {"target": device(name)}
    if name.startswith("rigetti"):  # its target has gates that Qiskit cannot translate to
        coupling = device(name).build_coupling_map()
        working = sorted(int(qubit) for qubit in coupling.largest_connected_component())
        if level == 0 and working[source.num_qubits - 1] >= source.num_qubits:  # the trivial layout has a dead qubit
            coupling = coupling.reduce(working)
        chip = {"coupling_map": coupling, "basis_gates": ["rz", "sx", "x", "iswap"]}
    # By default Qiskit promises nothing but for the input of all zeros.
    compiled = transpile(source, optimization_level=level, seed_transpiler=seed, qubits_initially_zero=False, **chip)
    return Compiled(compiled, compiled)


def by_tket(source: Any, name: str, chance: random.Random) -> Compiled:
    from pytket import OpType, passes
    from pytket.architecture import Architecture
    from pytket.placement import LinePlacement
    from pytket.predicates import CompilationUnit
    from pytket.qasm import circuit_from_qasm_str

    plain = _in_gates(
        source, ["h", "x", "s", "sdg", "t", "tdg", "rx", "ry", "rz", "u3", "cx", "cz", "ccx", "swap", "crz"]
    )
    unit = CompilationUnit(circuit_from_qasm_str(qasm2.dumps(plain), maxwidth=source.num_qubits + 32))
    logical, chip = unit.circuit.qubits, Architecture(_edges(name))
    for step in (
        chance.choice([passes.FullPeepholeOptimise, passes.SynthesiseTket])(),
        passes.FullMappingPass(chip, LinePlacement(chip), _routing_methods()),
        passes.DelayMeasures(),
        passes.SynthesiseTket(),
        passes.AutoRebase({OpType.CX, OpType.Rz, OpType.SX, OpType.X}),
        passes.RemoveRedundancies(),
    ):
        step.apply(unit)
    compiled = unit.circuit
    wire = _numbered([unit.initial_map[qubit] for qubit in logical], compiled.qubits)
    copy = QuantumCircuit(len(wire), source.num_clbits)
    for command in compiled.get_commands():
        angles = [float(turns) * math.pi for turns in command.op.params]
        bits = [bit.index[0] for bit in command.bits]
        getattr(copy, command.op.type.name.lower())(*angles, *(wire[qubit] for qubit in command.qubits), *bits)
    return Compiled(compiled, copy)


def _routing_methods() -> list[Any]:
    from pytket.mapping import LexiLabellingMethod, LexiRouteRoutingMethod

    return [LexiLabellingMethod(), LexiRouteRoutingMethod()]


def by_cirq(source: Any, name: str, chance: random.Random) -> Compiled:
    import cirq
    import networkx

    qubits = cirq.LineQubit.range(source.num_qubits)
    fixed = {"h": cirq.H, "x": cirq.X, "cx": cirq.CNOT, "cz": cirq.CZ, "swap": cirq.SWAP}
    circuit = cirq.Circuit(cirq.I.on_each(qubits))
    for step in _in_gates(source.remove_final_measurements(inplace=False), [*fixed, "rx", "ry", "rz"]).data:
        gate = fixed.get(step.name) or getattr(cirq, step.name)(float(step.params[0]))
        circuit.append(gate(*(qubits[source.find_bit(qubit).index] for qubit in step.qubits)))
    chip = networkx.Graph([(cirq.LineQubit(a), cirq.LineQubit(b)) for a, b in _edges(name)])
    routed, starts, moves = cirq.RouteCQC(chip).route_circuit(circuit)
    gateset = chance.choice([cirq.CZTargetGateset, cirq.CZTargetGateset, cirq.SqrtIswapTargetGateset])()
    compiled = cirq.optimize_for_target_gateset(routed, gateset=gateset)
    ends = [moves[starts[qubits[k]]] for k in _measured(source)]
    wire = _numbered([starts[qubit] for qubit in qubits], sorted(compiled.all_qubits() | set(ends)))
    text = compiled.to_qasm(precision=16, qubit_order=list(wire))
    return Compiled(
        compiled + cirq.Circuit(cirq.measure(*ends, key="c")), _measuring(text, [wire[qubit] for qubit in ends])
    )


def by_bqskit(source: Any, name: str, chance: random.Random) -> Compiled:
    import bqskit
    import networkx
    from bqskit.compiler import Compiler
    from bqskit.ir.lang.qasm2 import OPENQASM2Language

    # Its mapper is slow on a whole chip, so it gets a connected corner of one.
    chip = networkx.Graph(_edges(name))
    corner = chip.subgraph(list(networkx.bfs_tree(chip, min(chip)))[: source.num_qubits + 1])
    model = bqskit.MachineModel(len(corner), list(networkx.convert_node_labels_to_integers(corner).edges))
    circuit = OPENQASM2Language().decode(
        qasm2.dumps(_in_gates(source.remove_final_measurements(inplace=False), ["u3", "cx"]))
    )
    with Compiler(num_workers=1) as compiler:
        compiled, starts, ends = bqskit.compile(
            circuit, model, with_mapping=True, seed=chance.getrandbits(16), compiler=compiler
        )
    native = _measuring(compiled.to("qasm"), [ends[k] for k in _measured(source)])
    wire = _numbered(starts, range(native.num_qubits))
    copy = QuantumCircuit(native.num_qubits, native.num_clbits).compose(
        native, [wire[k] for k in range(native.num_qubits)]
    )
    return Compiled(native, copy)


def _in_gates(circuit: Any, gates: list[str]) -> Any:
    return transpile(circuit, basis_gates=gates, optimization_level=0, qubits_initially_zero=False)


def _edges(name: str) -> list[tuple[int, int]]:
    return sorted({(min(edge), max(edge)) for edge in device(name).build_coupling_map().get_edges()})


def _measured(source: Any) -> list[int]:
    """Return the qubit that each bit holds. The campaign measures them in the order of the bits."""
    return [source.find_bit(step.qubits[0]).index for step in source.data if step.name == "measure"]


def _numbered(first: Sequence[Any], others: Sequence[Any]) -> dict[Any, int]:
    return {qubit: k for k, qubit in enumerate(dict.fromkeys([*first, *others]))}


def _measuring(text: str, wires: list[int]) -> Any:
    gates = qasm2.loads(text, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)
    circuit = QuantumCircuit(gates.num_qubits, len(wires)).compose(gates)
    circuit.measure(wires, range(len(wires)))
    return circuit


COMPILERS: dict[str, Callable[[Any, str, random.Random], Compiled]] = {
    **{f"qiskit{level}": functools.partial(by_qiskit, level) for level in range(4)},
    "tket": by_tket,
    "cirq": by_cirq,
    "bqskit": by_bqskit,
}
