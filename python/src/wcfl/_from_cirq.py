"""Cirq's circuits as OpenQASM."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import cirq
import sympy

from ._errors import UnsupportedError
from ._matrix import MOST_QUBITS, matrix_gates
from ._program import Program, bits_equal, bits_value, controlled, fill, formula, gate, half_turns, permutation

# For each family of powers: its first power, and any power, whose angle is {0}.
_POWERS: dict[type, tuple[str, str]] = {
    cirq.XPowGate: ("x {a}", "gphase({0}/2) ; rx({0}) {a}"),
    cirq.YPowGate: ("y {a}", "gphase({0}/2) ; ry({0}) {a}"),
    cirq.ZPowGate: ("z {a}", "p({0}) {a}"),
    cirq.HPowGate: ("h {a}", "ry(-pi/4) {a}; p({0}) {a}; ry(pi/4) {a}"),
    cirq.CZPowGate: ("cz {a},{b}", "cp({0}) {a},{b}"),
    cirq.CXPowGate: ("cx {a},{b}", "p({0}/2) {a}; crx({0}) {a},{b}"),
    cirq.SwapPowGate: ("swap {a},{b}", "cx {b},{a}; p({0}/2) {a}; crx({0}) {a},{b}; cx {b},{a}"),
    cirq.ISwapPowGate: ("iswap {a},{b}", "xx_plus_yy(-{0},0) {a},{b}"),
    cirq.XXPowGate: ("x {a}; x {b}", "gphase({0}/2) ; rxx({0}) {a},{b}"),
    cirq.YYPowGate: ("y {a}; y {b}", "gphase({0}/2) ; ryy({0}) {a},{b}"),
    cirq.ZZPowGate: ("z {a}; z {b}", "gphase({0}/2) ; rzz({0}) {a},{b}"),
    cirq.CCZPowGate: ("ccz {a},{b},{c}", "ccp({0}) {a},{b},{c}"),
    cirq.CCXPowGate: ("ccx {a},{b},{c}", "cp({0}/2) {a},{b}; ccrx({0}) {a},{b},{c}"),
}

_ROTATIONS: dict[type, str] = {cirq.Rx: "rx", cirq.Ry: "ry", cirq.Rz: "rz"}


def convert(circuit: Any, order: Sequence[Any], states_width: bool) -> Program:
    """Convert a Circuit, with order[k] on wire k."""
    program = Program(len(order), list(circuit.all_operations()))
    if not states_width:
        program.state_no_width()
    writer = _Writer(program, dict(zip(order, program.wires, strict=True)))
    program.prologue += [gate("reset", [writer.wires[q]]) for q in order if isinstance(q, cirq.ops.CleanQubit)]
    program.write(writer.operation)
    # Registers that share no name are matched by position, which must not depend on the order of the moments.
    program.declarations.sort(key=lambda line: _natural(line.partition(" ")[2]))
    return program


def order_of(qubits: frozenset[Any]) -> list[Any]:
    """Sort qubits. LineQubit(k) is on wire k, even if a circuit leaves some out."""
    if qubits and all(type(qubit) is cirq.LineQubit and 0 <= qubit.x < 1 << 16 for qubit in qubits):
        return list(cirq.LineQubit.range(max(qubits).x + 1))
    return sorted(qubits, key=lambda qubit: (isinstance(qubit, cirq.ops.CleanQubit | cirq.ops.BorrowableQubit), qubit))


def _natural(text: str) -> list[int | str]:
    return [int(part) if k % 2 else part for k, part in enumerate(re.split("([0-9]+)", text))]


class _Writer:
    def __init__(self, program: Program, wires: dict[Any, str]) -> None:
        self._program = program
        self.wires = wires
        # The bits of each measurement under a key, and the wires that an invert mask has left flipped.
        self._records: dict[str, list[list[str]]] = {}
        self._flipped: set[str] = set()

    def operation(self, op: Any) -> list[str]:
        op = op.untagged
        if any(qubit.dimension != 2 for qubit in op.qubits):
            raise UnsupportedError("only qubits are supported, not qudits")
        try:
            wires = [self.wires[qubit] for qubit in op.qubits]
        except KeyError as error:
            raise UnsupportedError(f"it allocates the qubit {error}; decompose the circuit first") from None
        if not self._flipped:
            return self._unflipped(op, wires)
        undo = [gate("x", [wire]) for wire in wires if wire in self._flipped]
        self._flipped.difference_update(wires)
        return undo + self._unflipped(op, wires)

    def _all(self, operations: Any) -> list[str]:
        return [statement for op in cirq.flatten_to_ops(operations) for statement in self.operation(op)]

    def _unflipped(self, op: Any, wires: list[str]) -> list[str]:
        if isinstance(op, cirq.ClassicallyControlledOperation):
            test = " && ".join(sorted(f"({self._condition(condition)})" for condition in op.classical_controls))
            return [f"if ({test}) {{", *self.operation(op.without_classical_controls()), "}"]
        if isinstance(op, cirq.CircuitOperation):
            if op.repeat_until is not None or not isinstance(op.repetitions, int):
                raise UnsupportedError("the number of repetitions must be known")
            return self._all(op.mapped_circuit(deep=True).all_operations())
        if isinstance(op, cirq.ControlledOperation):
            return self._controlled(self.operation(op.sub_operation), wires[: len(op.controls)], op.control_values)
        if (statements := self._known_gate(op, op.gate, wires)) is not None:
            return statements
        # Cirq's decompositions may drop a phase, so a gate that has a matrix of its own is read by that.
        subject = op if op.gate is None else op.gate
        has_matrix = hasattr(subject, "_unitary_") or hasattr(subject, "_apply_unitary_")
        if has_matrix and len(wires) <= MOST_QUBITS and (matrix := cirq.unitary(op, None)) is not None:
            return matrix_gates(matrix, wires[::-1])
        if (parts := cirq.decompose_once(op, None)) is not None:
            return self._all(parts)
        if len(wires) > MOST_QUBITS:
            raise UnsupportedError(f"it has no decomposition, and the limit for a matrix is {MOST_QUBITS} qubits")
        raise UnsupportedError("it has neither a unitary matrix nor a decomposition")

    def _known_gate(self, op: Any, g: Any, wires: list[str]) -> list[str] | None:
        def turns(*values: Any) -> list[str]:
            return [half_turns(value, self._program) for value in values]

        # A subclass from elsewhere may have changed the matrix.
        if not type(g).__module__.startswith("cirq"):
            return None
        if name := _ROTATIONS.get(type(g)):
            return [gate(f"{name}({formula(g._rads, self._program)})", wires)]  # its exponent has been rounded
        if forms := next((_POWERS[kind] for kind in type(g).__mro__ if kind in _POWERS), None):
            angle = turns(g.exponent)
            shift = [gate(f"gphase({formula(g.global_shift, self._program)}*{angle[0]})", ())] if g.global_shift else []
            return shift + fill(forms[g.exponent != 1], angle, wires)
        if isinstance(g, cirq.PhasedXZGate):
            template = "p(-{2}) {a}; gphase({0}/2) ; rx({0}) {a}; p({2}) {a}; p({1}) {a}"
            return fill(template, turns(g.x_exponent, g.z_exponent, g.axis_phase_exponent), wires)
        if isinstance(g, cirq.PhasedXPowGate):
            angles = [*turns(g.exponent, g.phase_exponent), formula(g.global_shift + 0.5, self._program)]
            return fill("gphase({2}*{0}) ; r({0},{1}) {a}", angles, wires)
        if isinstance(g, cirq.FSimGate):
            angles = [formula(g.theta, self._program), formula(g.phi, self._program)]
            return fill("xx_plus_yy(2*{0},0) {a},{b}; cp(-{1}) {a},{b}", angles, wires)
        if isinstance(g, cirq.CSwapGate):
            return [gate("cswap", wires)]
        if isinstance(g, cirq.IdentityGate | cirq.WaitGate):
            return []
        if isinstance(g, cirq.ControlledGate):
            count = g.num_controls()
            return self._controlled(self.operation(g.sub_gate.on(*op.qubits[count:])), wires[:count], g.control_values)
        if isinstance(g, cirq.QubitPermutationGate):
            return permutation(sorted(range(len(wires)), key=g.permutation.__getitem__), wires)
        if isinstance(g, cirq.QuantumFourierTransformGate | cirq.PhaseGradientGate | cirq.DensePauliString):
            return self._all(cirq.decompose_once(op))  # these keep the phase
        if isinstance(g, cirq.ResetChannel):
            return [gate("reset", wires)]
        return self._measurement(g, wires) if isinstance(g, cirq.MeasurementGate) else None

    def _controlled(self, statements: list[str], wires: list[str], values: Any) -> list[str]:
        # The states exclude one another, so at most one copy acts.
        return [s for state in sorted(set(values.expand())) for s in controlled(statements, wires, state)]

    def _measurement(self, g: Any, wires: list[str]) -> list[str]:
        if g.confusion_map:
            raise UnsupportedError("a confusion map is noise, which is not supported")
        records = self._records.setdefault(g.key, [])
        bits = self._program.register(f"{g.key}#{len(records)}" if records else g.key, len(wires))[1]
        records.append(bits)
        self._program.measures = True
        # A flip is undone only if its qubit is used again, so that a final measurement stays final.
        flipped = [wire for wire, flip in zip(wires, g.full_invert_mask(), strict=True) if flip]
        self._flipped.update(flipped)
        return [gate("x", [w]) for w in flipped] + [f"measure {w} -> {b};" for w, b in zip(wires, bits, strict=True)]

    def _record(self, key: object, index: int = -1) -> list[str]:
        """Return the bits of a measurement, the least significant first. Cirq counts the last qubit as that."""
        try:
            return self._records[str(key)][index][::-1]
        except (KeyError, IndexError):
            raise UnsupportedError(f"nothing has been measured under the key {key}") from None

    def _condition(self, condition: Any) -> str:
        if isinstance(condition, cirq.KeyCondition):
            return " || ".join(self._record(condition.key, condition.index))
        if isinstance(condition, cirq.BitMaskKeyCondition):
            bits = self._record(condition.key, condition.index)
            if condition.bitmask is not None:
                bits = [bit if condition.bitmask >> k & 1 else "false" for k, bit in enumerate(bits)]
            return f"{'' if condition.equal_target else '!'}({bits_equal(bits, condition.target_value)})"
        if isinstance(condition, cirq.SympyCondition):
            return self._test(condition.expr)
        raise UnsupportedError(f"the condition {condition} is not known")

    def _test(self, term: Any) -> str:
        if isinstance(term, sympy.Indexed):
            return self._record(term.base.name)[::-1][int(term.indices[0])]
        if isinstance(term, sympy.Symbol):
            return bits_value(self._record(term.name))
        if isinstance(term, sympy.Integer):
            return str(term)
        parts = [self._test(part) for part in term.args]
        if isinstance(term, sympy.Rel):
            return f"({parts[0]} {term.rel_op} {parts[1]})"
        if isinstance(term, sympy.Not):
            return f"(!bool({parts[0]}))"
        if operator := {sympy.And: " && ", sympy.Or: " || ", sympy.Xor: " ^ "}.get(type(term)):
            return "(" + operator.join(f"bool({part})" for part in parts) + ")"
        raise UnsupportedError(f"the condition {term} is not supported")
