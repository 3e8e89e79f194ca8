"""PyZX's circuits as OpenQASM."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from pyzx.symbolic import Poly

from ._errors import ConversionError, UnsupportedError
from ._program import Program, bits_equal, fill, gate, number

# Each gate's statements, and the attributes that hold its wires. Any other is what PyZX decomposes it into.
_ONE, _TWO, _THREE = ("target",), ("control", "target"), ("ctrl1", "ctrl2", "target")
_GATES = {
    **dict.fromkeys(("ZPhase", "Z", "S", "T"), ("p({0}) {a}", _ONE)),
    **dict.fromkeys(("XPhase", "SX"), ("gphase({0}/2) ; rx({0}) {a}", _ONE)),
    "NOT": ("x {a}", _ONE),
    "HAD": ("h {a}", _ONE),
    "Reset": ("reset {a}", _ONE),
    "CNOT": ("cx {a},{b}", _TWO),
    "CZ": ("cz {a},{b}", _TWO),
    "SWAP": ("swap {a},{b}", _TWO),
    "CCZ": ("ccz {a},{b},{c}", _THREE),
    "Tofolli": ("ccx {a},{b},{c}", _THREE),
    "CSWAP": ("cswap {a},{b},{c}", _THREE),
}


def convert(circuit: Any) -> Program:
    program = Program(circuit.qubits, list(circuit.gates))
    # PyZX keeps these two beside the gates, and has no public way to read them.
    if getattr(circuit, "_postselect_qubits", None):
        raise ConversionError("postselect_qubits is not supported; pass postselect= to the check")
    zeros = getattr(circuit, "_initialize_qubits", None) or ()
    program.prologue += [gate("reset", [wire]) for wire, zero in zip(program.wires, zeros, strict=False) if zero]
    sizes: dict[str, int] = {}
    for g in circuit.gates:
        if type(g).__name__ == "Measurement":
            name, index = _result(g)
            sizes[name] = max(sizes.get(name, 0), index + 1)
        elif type(g).__name__ == "ConditionalGate":
            sizes[g.condition_register] = max(sizes.get(g.condition_register, 0), g.register_size)
    registers = {name: program.register(name, sizes[name])[1] for name in sorted(sizes)}

    def wire(index: int) -> str:
        if not 0 <= index < program.qubits:
            raise UnsupportedError(f"the circuit has no qubit {index}")
        return program.wires[index]

    def statements(g: Any) -> list[str]:
        kind = type(g).__name__
        if kind in _GATES:
            template, places = _GATES[kind]
            return fill(
                template, [_angle(g.phase, program)] if "{0}" in template else [], [wire(getattr(g, p)) for p in places]
            )
        if kind == "Measurement":
            name, index = _result(g)
            program.measures = True
            return [gate(f"measure {wire(g.target)} ->", [registers[name][index]])]
        if kind == "ConditionalGate":
            test = bits_equal(registers[g.condition_register], g.condition_value)
            return [f"if ({test}) {{", *statements(g.inner_gate), "}"]
        parts = g.to_basic_gates()
        if any(part is g for part in parts):
            raise UnsupportedError(f"{kind} is not supported")
        return [statement for part in parts for statement in statements(part)]

    program.write(statements)
    return program


def _result(measurement: Any) -> tuple[str, int]:
    if measurement.result_symbol is None:
        return "c", measurement.target if measurement.result_bit is None else measurement.result_bit
    name, _, index = measurement.result_symbol.rstrip("]").partition("[")
    return name, int(index or 0)


def _angle(turns: Any, program: Program) -> str:
    if not isinstance(turns, Poly):
        return f"{_coefficient(turns)}*pi"
    terms = []
    for coefficient, term in turns.terms:
        if any(variable.is_bool for variable, _ in term.vars):
            raise UnsupportedError("a phase with Boolean variables is not supported")
        powers = [f"{program.parameter(variable.name)}**{exponent}" for variable, exponent in term.vars]
        terms.append("*".join([_coefficient(coefficient), *powers]))
    return f"({'+'.join(terms) or 0})*pi"


def _coefficient(value: Any) -> str:
    return f"({value.numerator}.0/{value.denominator})" if isinstance(value, Fraction | int) else number(value)
