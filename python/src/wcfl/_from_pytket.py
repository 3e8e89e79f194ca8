"""pytket's circuits as OpenQASM."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import Any

from pytket import circuit as tk

from ._errors import ConversionError, UnsupportedError
from ._matrix import matrix_gates
from ._program import Program, bits_equal, bits_value, controlled, fill, gate, half_turns, permutation

# The same gate under another name.
_HEADS = {
    **{name: name.lower() for name in ("X", "Y", "Z", "H", "S", "Sdg", "T", "Tdg", "SX", "SXdg", "Rx", "Ry", "Rz")},
    **{name: name.lower() for name in ("CX", "CY", "CZ", "CH", "CS", "CSdg", "CSX", "CSXdg", "CRx", "CRy", "CRz")},
    **{name: name.lower() for name in ("U1", "CU1", "CU3", "CCX", "ECR", "SWAP", "CSWAP", "Reset")},
    "U3": "u",
    "PhasedX": "r",
    "XXPhase": "rxx",
    "YYPhase": "ryy",
    "ZZPhase": "rzz",
    "Phase": "gphase",
    "V": "rx(pi/2)",
    "Vdg": "rx(-pi/2)",
    "CV": "crx(pi/2)",
    "CVdg": "crx(-pi/2)",
    "ZZMax": "rzz(pi/2)",
    "ISWAPMax": "iswap",
    "noop": "id",
}

_TEMPLATES = {
    "U2": "u(pi/2,{0},{1}) {a}",
    "TK1": "rz({2}) {a}; rx({1}) {a}; rz({0}) {a}",
    "TK2": "rxx({0}) {a},{b}; ryy({1}) {a},{b}; rzz({2}) {a},{b}",
    "BRIDGE": "cx {a},{c}",
    "XXPhase3": "rxx({0}) {a},{b}; rxx({0}) {b},{c}; rxx({0}) {a},{c}",
    "ISWAP": "xx_plus_yy(-{0},0) {a},{b}",
    "PhasedISWAP": "xx_plus_yy(-{1},2*{0}) {a},{b}",
    "ESWAP": "gphase(-{0}/4) ; rxx({0}/2) {a},{b}; ryy({0}/2) {a},{b}; rzz({0}/2) {a},{b}",
    "FSim": "xx_plus_yy(2*{0},0) {a},{b}; cp(-{1}) {a},{b}",
    "Sycamore": "xx_plus_yy(pi,0) {a},{b}; cp(-pi/6) {a},{b}",
    "GPI": "rz(-{0}) {a}; x {a}; rz({0}) {a}",
    "GPI2": "r(pi/2,{0}) {a}",
    "AAMS": "rz(-{1}) {a}; rz(-{2}) {b}; rxx({0}) {a},{b}; rz({1}) {a}; rz({2}) {b}",
    "PhasedXX": "rz(-{1}) {a}; rz(-{1}) {b}; rxx({0}) {a},{b}; rz({1}) {a}; rz({1}) {b}",
    "Barrier": "",
}

_MANY_CONTROLS = {"CnX": "x", "CnY": "y", "CnZ": "z", "CnRx": "rx", "CnRy": "ry", "CnRz": "rz"}

_OPERATORS = {
    "And": "&",
    "Or": "|",
    "Xor": "^",
    "Eq": "==",
    "Neq": "!=",
    "Lt": "<",
    "Gt": ">",
    "Leq": "<=",
    "Geq": ">=",
    "Add": "+",
    "Sub": "-",
    "Lsh": "<<",
    "Rsh": ">>",
}

_NAMES = {kind: name for name, kind in tk.OpType.__members__.items()}


def convert(circuit: Any, order: Sequence[Any]) -> Program:
    """Convert a Circuit, with order[k] on wire k."""
    program = Program(len(order), circuit.get_commands())
    units = dict(zip(order, program.wires, strict=True))
    program.prologue += [gate("reset", [units[qubit]]) for qubit in circuit.created_qubits]
    for name, group in itertools.groupby(circuit.bits, lambda bit: bit.reg_name):
        bits = list(group)
        indices = [bit.index[0] for bit in bits] if all(len(bit.index) == 1 for bit in bits) else range(len(bits))
        spellings = program.register(name, max(indices) + 1)[1]
        units.update((bit, spellings[k]) for bit, k in zip(bits, indices, strict=True))
    writer = _Writer(program)
    try:
        program.prologue += writer.begin(circuit, units)
    except UnsupportedError as error:
        raise ConversionError(f"the circuit's phase: {error}") from None
    program.write(lambda command: writer.operation(command.op, _operands(command, units)))
    return program


def lay_out(program: Program, unit: Any, other: Any) -> int | None:
    """Give a CompilationUnit's program its layout, against another circuit. Return the count of logical qubits."""
    logical = source_qubits(unit)
    if isinstance(other, tk.Circuit) and set(logical) <= set(other.qubits):
        logical = other.qubits
    elif logical and all(qubit.reg_name == "q" and len(qubit.index) == 1 for qubit in logical):
        logical = [tk.Qubit(k) for k in range(logical[-1].index[0] + 1)]
    wire = {qubit: k for k, qubit in enumerate(unit.circuit.qubits)}
    try:
        starts, ends = ([wire[places[qubit]] for qubit in logical] for places in (unit.initial_map, unit.final_map))
    except KeyError:  # a pass that removes an idle qubit may leave the rest of the maps wrong too
        return None
    program.layout = _completed(starts, len(wire)), _completed(ends, len(wire))
    return len(logical)


def _completed(wires: list[int], width: int) -> list[int]:
    return wires + sorted(set(range(width)).difference(wires))


def source_qubits(unit: Any) -> list[Any]:
    """Return the qubits that a CompilationUnit still knows of its source, without the ancillas of its router."""
    return sorted(q for q in unit.initial_map if isinstance(q, tk.Qubit) and q.reg_name != "tk_ROUTING_ANCILLA_REG")


def _operands(command: Any, units: dict[Any, str]) -> list[str]:
    try:
        return [units[unit] for unit in command.args]
    except (KeyError, TypeError):
        raise UnsupportedError("it acts on something other than qubits and bits") from None


class _Writer:
    def __init__(self, program: Program) -> None:
        self._program = program

    def begin(self, circuit: Any, units: dict[Any, str]) -> list[str]:
        """Return a circuit's phase and implicit swaps, and move its qubits in units to where they end.

        The swaps come first, since after a measurement they would make the circuit dynamic.
        """
        phase = circuit.phase
        statements = [] if phase == 0 else [gate(f"gphase({half_turns(phase, self._program)})", ())]
        if circuit.has_implicit_wireswaps:
            ends = circuit.implicit_qubit_permutation()
            starts = {end: k for k, end in enumerate(ends.values())}
            statements += permutation([starts[qubit] for qubit in ends], [units[qubit] for qubit in ends])
            units.update({start: units[end] for start, end in ends.items()})
        return statements

    def operation(self, op: Any, args: list[str]) -> list[str]:
        name = _NAMES[op.type]
        if head := _HEADS.get(name):
            return [gate(self._head(head, op) if name != "Reset" else head, args)]
        if name == "Measure":
            self._program.measures = True
            return [f"measure {args[0]} -> {args[1]};"]
        if (template := _TEMPLATES.get(name)) is not None:
            return fill(template, [half_turns(p, self._program) for p in op.params] if template else [], args)
        if head := _MANY_CONTROLS.get(name):
            return controlled([gate(self._head(head, op), args[-1:])], args[:-1], [1] * (len(args) - 1))
        if name in ("NPhasedX", "TwinPhasedX"):
            return [gate(self._head("r", op), [wire]) for wire in args]
        if name == "PhaseGadget":
            if not args:
                return [gate(f"gphase(-{half_turns(op.params[0], self._program)}/2)", ())]
            parity = [gate("cx", [wire, args[-1]]) for wire in args[:-1]]
            return [*parity, gate(self._head("rz", op), args[-1:]), *parity]
        if name == "Conditional":
            return [f"if ({bits_equal(args[: op.width], op.value)}) {{", *self.operation(op.op, args[op.width :]), "}"]
        if name in ("SetBits", "CopyBits", "RangePredicate", "ClExpr"):
            return [f"{bit} = {value};" for bit, value in _assignments(name, op, args)]
        return self._box(name, op, args)

    def _head(self, name: str, op: Any) -> str:
        angles = op.params
        return f"{name}({','.join([half_turns(angle, self._program) for angle in angles])})" if angles else name

    def _box(self, name: str, op: Any, args: list[str]) -> list[str]:
        if name in ("Unitary1qBox", "Unitary2qBox", "Unitary3qBox", "ExpBox"):
            return matrix_gates(op.get_unitary(), args[::-1])
        if name == "QControlBox":
            count = op.get_n_controls()
            return controlled(self.operation(op.get_op(), args[count:]), args[:count], op.get_control_state_bits())
        if not hasattr(op, "get_circuit") or name == "DummyBox":
            raise UnsupportedError(f"{name} is not supported")
        circuit = op.get_circuit()
        if len(args) != circuit.n_qubits + circuit.n_bits:
            raise UnsupportedError(f"the circuit of {name} has other wires than the box")
        units = dict(zip([*circuit.qubits, *circuit.bits], args, strict=True))
        statements = self.begin(circuit, units)
        for command in circuit.get_commands():
            statements += self.operation(command.op, _operands(command, units))
        return statements


def _assignments(name: str, op: Any, bits: list[str]) -> list[tuple[str, str]]:
    if name == "SetBits":
        return [(bit, str(int(value))) for bit, value in zip(bits, op.values, strict=True)]
    if name == "CopyBits":
        return list(zip(bits[op.n_inputs :], bits, strict=False))
    if name == "RangePredicate":
        value, upper = bits_value(bits[:-1]), min(op.upper, (1 << len(bits) - 1) - 1)
        return [(bits[-1], f"{value} >= {op.lower} && {value} <= {upper}")]
    wired = op.expr

    def spell(term: Any) -> str:
        if isinstance(term, int):
            return str(term)
        if isinstance(term, tk.ClBitVar):
            return bits[int(wired.bit_posn[term.index])]
        if isinstance(term, tk.ClRegVar):
            return bits_value([bits[k] for k in wired.reg_posn[term.index]])
        kind, parts = term.op.name, [spell(part) for part in term.args]
        if kind in ("BitNot", "RegNot"):
            return f"({'!' if kind == 'BitNot' else '~'}{parts[0]})"
        if kind[3:] not in _OPERATORS:
            raise UnsupportedError(f"the operator {kind} is not supported")
        return "(" + f" {_OPERATORS[kind[3:]]} ".join(parts) + ")"

    top = wired.expr.op.name
    if len(wired.output_posn) != 1 or not (top.startswith("Bit") or top[3:] in ("Eq", "Neq", "Lt", "Gt", "Leq", "Geq")):
        raise UnsupportedError("only expressions whose result is a bit are supported")
    return [(bits[wired.output_posn[0]], spell(wired.expr))]
