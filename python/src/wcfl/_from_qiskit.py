"""Qiskit's circuits as OpenQASM."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import qiskit
from qiskit import circuit as qc
from qiskit.circuit import library
from qiskit.circuit.classical import expr, types
from qiskit.quantum_info import Clifford, Operator

from ._errors import ConversionError, UnsupportedError
from ._matrix import check_size, matrix_gates
from ._program import Program, bits_equal, bits_value, controlled, gate, inverse, number, permutation, power

# wcfl-check knows these under Qiskit's names, with Qiskit's matrices.
_STANDARD = {
    name: name
    for names in (
        ("id", "x", "y", "z", "h", "s", "sdg", "t", "tdg", "sx", "sxdg", "p", "r", "rx", "ry", "rz", "u", "u1"),
        ("cx", "cy", "cz", "ch", "cs", "csdg", "csx", "cp", "crx", "cry", "crz", "cu", "cu1", "cu3", "dcx", "ecr"),
        ("swap", "iswap", "rxx", "ryy", "rzz", "rzx", "xx_minus_yy", "xx_plus_yy"),
        ("ccx", "ccz", "cswap", "rccx", "rcccx", "c3sx"),
    )
    for name in names
} | {"global_phase": "gphase", "u3": "u"}

_OPERATORS = {
    "BIT_AND": "&",
    "BIT_OR": "|",
    "BIT_XOR": "^",
    "LOGIC_AND": "&&",
    "LOGIC_OR": "||",
    "EQUAL": "==",
    "NOT_EQUAL": "!=",
    "LESS": "<",
    "LESS_EQUAL": "<=",
    "GREATER": ">",
    "GREATER_EQUAL": ">=",
    "SHIFT_LEFT": "<<",
    "SHIFT_RIGHT": ">>",
    "ADD": "+",
    "SUB": "-",
    "MUL": "*",
    "DIV": "/",
}

# The greatest numerator times denominator of a fraction that a decimal is taken for.
_SIMPLE = 1 << 20

_TOKEN = re.compile(r"_wcfl[0-9]+_|[0-9.]+(e[-+]?[0-9]+)?")


def convert(circuit: Any, fractions: bool) -> Program:
    """Convert a QuantumCircuit, leaving its layout to the caller. `fractions` restores those that scale parameters."""
    if int(qiskit.__version__.split(".")[0]) < 2:
        raise ConversionError(f"wcfl needs Qiskit 2, and this is {qiskit.__version__}")
    program = Program(circuit.num_qubits, circuit.data, lambda instruction: _describe(circuit, instruction))
    writer = _Writer(program, fractions)
    scope = _Scope(dict(zip(circuit.qubits, program.wires, strict=True)), writer.declare_bits(circuit))
    try:
        program.prologue += writer.begin(circuit, scope)
    except UnsupportedError as error:
        raise ConversionError(f"the circuit's phase or variables: {error}") from None

    # Nearly every instruction of a large circuit is a standard gate, and most have been seen before.
    wires, heads = scope.wires, dict[object, str]()

    def statements(instruction: Any) -> Sequence[str]:
        name = _STANDARD.get(instruction.name)
        if name is None or not instruction.is_standard_gate():
            return writer.instruction(instruction, scope)
        if angles := instruction.params:
            if len(angles) == 1 and type(angles[0]) is float:
                key = name, angles[0]
                name = heads.get(key) or heads.setdefault(key, f"{name}({number(angles[0])})")
            else:
                name = writer.head(name, angles, scope)
        qubits = instruction.qubits
        if len(qubits) == 1:
            return (f"{name} {wires[qubits[0]]};",)
        return (f"{name} {','.join([wires[qubit] for qubit in qubits])};",)

    program.write(statements)
    return program


def layout_of(layout: Any) -> tuple[list[int], list[int]]:
    """Return the wires on which the logical qubits of a TranspileLayout start and end, ancillas last."""
    return layout.initial_index_layout(filter_ancillas=False), layout.final_index_layout(filter_ancillas=False)


def input_qubits(layout: Any) -> int:
    """Return how many qubits the circuit had before it was laid out."""
    return len(layout.final_index_layout(filter_ancillas=True))


def _describe(circuit: Any, instruction: Any) -> str:
    angles = [str(p) for p in instruction.params if isinstance(p, float | int | qc.ParameterExpression)]
    qubits = ", ".join(str(circuit.find_bit(qubit).index) for qubit in instruction.qubits)
    return str(instruction.name) + (f"({', '.join(angles)})" if angles else "") + (f" on {qubits}" if qubits else "")


@dataclass
class _Scope:
    """The spelling of what a circuit, a definition or a block refers to."""

    wires: dict[Any, str]
    bits: dict[Any, str]
    counters: dict[Any, str] = field(default_factory=dict)


class _Writer:
    def __init__(self, program: Program, fractions: bool) -> None:
        self._program = program
        self._fractions = fractions
        self._loops = 0
        self._registers: dict[tuple[str, ...], str] = {}
        self._variables: dict[Any, str] = {}
        self._parameters: dict[str, Any] = {}

    def declare_bits(self, circuit: Any) -> dict[Any, str]:
        groups = [(register.name, list(register)) for register in circuit.cregs]
        if [bit for _, bits in groups for bit in bits] != list(circuit.clbits):  # loose bits, or shared ones
            groups = [("c", list(circuit.clbits))]
        spellings: dict[Any, str] = {}
        taken = {parameter.name.partition("[")[0] for parameter in circuit.parameters} if groups else set()
        for name, bits in groups:
            # OpenQASM has one space of names, and only a register can still match by its position.
            spelling, names = self._program.register(f"{name}#" if name in taken else name, len(bits))
            self._registers[tuple(names)] = spelling
            spellings.update(zip(bits, names, strict=True))
        return spellings

    def begin(self, circuit: Any, scope: _Scope) -> list[str]:
        """Declare a circuit's variables, and return its global phase."""
        if circuit.num_vars:
            for variable in circuit.iter_input_vars():
                raise UnsupportedError(f"the input variable {variable.name} has no value")
            for variable in circuit.iter_declared_vars():
                if variable not in self._variables:
                    self._variables[variable] = name = f"_wcfl_variable{len(self._variables)}"
                    self._program.declarations.append(f"{_type(variable.type)} {name} = {_type(variable.type)}(0);")
        phase = circuit.global_phase
        return [] if phase == 0 else [gate(self.head("gphase", [phase], scope), ())]

    def head(self, name: str, angles: Sequence[Any], scope: _Scope) -> str:
        return f"{name}({','.join([self._angle(angle, scope) for angle in angles])})" if angles else name

    def _angle(self, angle: Any, scope: _Scope) -> str:
        if type(angle) is float or not isinstance(angle, qc.ParameterExpression) or not angle.parameters:
            return number(angle)
        if isinstance(angle, qc.Parameter):
            return self._parameter(angle, scope)
        # A name may have any characters in it, so plain ones stand in while the expression is printed.
        parameters = {f"_wcfl{k}_": p for k, p in enumerate(sorted(angle.parameters, key=lambda p: p.name))}
        text = str(angle.subs({p: qc.Parameter(name) for name, p in parameters.items()}))

        def respell(token: re.Match[str]) -> str:
            if token[0] in parameters:
                return self._parameter(parameters[token[0]], scope)
            if token[0].isdigit():
                return token[0] + ".0"  # OpenQASM 3 divides integers to an integer
            return _fraction(token[0]) if self._fractions and _is_factor(token) else token[0]

        return _TOKEN.sub(respell, text)

    def _parameter(self, parameter: Any, scope: _Scope) -> str:
        if counter := scope.counters.get(parameter):
            return f"float[64]({counter})"
        if self._parameters.setdefault(parameter.name, parameter) != parameter:
            raise UnsupportedError(f"two parameters are called {parameter.name}")
        return self._program.parameter(parameter.name)

    def instruction(self, instruction: Any, scope: _Scope) -> list[str]:
        wires = [scope.wires[qubit] for qubit in instruction.qubits]
        if instruction.is_standard_gate() and (name := _STANDARD.get(instruction.name)):
            return [gate(self.head(name, instruction.params, scope), wires)]
        return self._operation(instruction.operation, wires, [scope.bits[bit] for bit in instruction.clbits], scope)

    def _body(self, circuit: Any, wires: list[str], bits: list[str], outer: _Scope) -> list[str]:
        qubits, clbits = zip(circuit.qubits, wires, strict=True), zip(circuit.clbits, bits, strict=True)
        scope = _Scope(dict(qubits), outer.bits | dict(clbits) if bits else outer.bits, outer.counters)
        statements = self.begin(circuit, scope)
        for instruction in circuit.data:
            statements += self.instruction(instruction, scope)
        return statements

    def _operation(self, op: Any, wires: list[str], bits: list[str], scope: _Scope) -> list[str]:
        if isinstance(op, qc.Measure):
            self._program.measures = True
            return [f"measure {wires[0]} -> {bits[0]};"]
        if isinstance(op, qc.Reset):
            return [gate("reset", wires)]
        if isinstance(op, qc.Barrier | qc.Delay):
            return []
        if isinstance(op, qc.Gate):
            if (statements := self._known_gate(op, wires, scope)) is not None:
                return statements
        elif isinstance(op, qc.ControlFlowOp | qc.BreakLoopOp | qc.ContinueLoopOp | qc.Store):
            return self._control_flow(op, wires, bits, scope)
        elif isinstance(op, qc.AnnotatedOperation):
            return self._annotated(op.base_op, op.modifiers, wires, scope)
        elif isinstance(op, Clifford):
            return self._body(op.to_circuit(), wires, bits, scope)
        try:
            definition = getattr(op, "definition", None)
        except (qiskit.QiskitError, TypeError) as error:
            raise UnsupportedError(f"Qiskit cannot define {op.name}: {error}") from None
        if definition is not None:
            return self._body(definition, wires, bits, scope)
        if isinstance(op, qc.Gate) and hasattr(op, "__array__") and not op.is_parameterized():
            check_size(len(wires))
            return matrix_gates(op.to_matrix(), wires)
        raise UnsupportedError(f"{op.name} has neither a definition nor a matrix")

    def _known_gate(self, op: Any, wires: list[str], scope: _Scope) -> list[str] | None:
        """Say what a gate means without asking Qiskit to synthesise it, where that can be done."""
        if _is_standard(op):
            return [gate(self.head(_STANDARD[op.name], op.params, scope), wires)]
        if isinstance(op, library.UnitaryGate):
            return matrix_gates(op.to_matrix(), wires)
        if isinstance(op, library.PermutationGate):
            return permutation([int(k) for k in op.pattern], wires)
        if not isinstance(op, qc.ControlledGate):
            return None
        count, base = op.num_ctrl_qubits, op.base_gate
        # The base does not tell all of a gate with ancillas, several targets or cu's phase,
        # and assigning parameters does not reach into its definition.
        if base is None or count + base.num_qubits != op.num_qubits or isinstance(op, library.CUGate):
            return None
        if isinstance(base, library.UGate) and len(op.params) != 3:
            return None
        if op.params and not _is_standard(base) and not isinstance(base, library.UnitaryGate):
            return None
        return _with_controls(self._operation(base, wires[count:], [], scope), wires[:count], op.ctrl_state)

    def _annotated(self, base: Any, modifiers: list[Any], wires: list[str], scope: _Scope) -> list[str]:
        if not modifiers:
            return self._operation(base, wires, [], scope)
        *inner, last = modifiers
        if isinstance(last, qc.ControlModifier):
            count = last.num_ctrl_qubits
            return _with_controls(self._annotated(base, inner, wires[count:], scope), wires[:count], last.ctrl_state)
        if isinstance(last, qc.InverseModifier):
            return inverse(self._annotated(base, inner, wires, scope))
        if not isinstance(last, qc.PowerModifier):
            raise UnsupportedError(f"the modifier {last} is not known")
        if float(number(last.power)).is_integer():
            return power(self._annotated(base, inner, wires, scope), int(last.power))
        check_size(len(wires))
        try:
            return matrix_gates(Operator(qc.AnnotatedOperation(base, modifiers)).data, wires)
        except (qiskit.QiskitError, TypeError) as error:
            raise UnsupportedError(f"a fractional power needs a matrix: {error}") from None

    def _control_flow(self, op: Any, wires: list[str], bits: list[str], scope: _Scope) -> list[str]:
        def block(opening: str, circuit: Any, outer: _Scope = scope) -> list[str]:
            return [opening + " {", *self._body(circuit, wires, bits, outer), "}"]

        if isinstance(op, qc.IfElseOp):
            statements = block(f"if ({self._condition(op.condition, scope)})", op.blocks[0])
            return statements + block("else", op.blocks[1]) if len(op.blocks) > 1 else statements
        if isinstance(op, qc.WhileLoopOp):
            return block(f"while ({self._condition(op.condition, scope)})", op.blocks[0])
        if isinstance(op, qc.ForLoopOp):
            values, parameter, body = op.params
            if not isinstance(values, range | tuple | list) or isinstance(parameter, expr.Expr):
                raise UnsupportedError("a loop must run over known integers, with a Parameter as its counter")
            if not values:
                return []
            counter, self._loops = f"_wcfl_counter{self._loops}", self._loops + 1
            span = f"[{values[0]}:{values.step}:{values[-1]}]" if isinstance(values, range) else _set(values)
            inner = _Scope(scope.wires, scope.bits, scope.counters | {parameter or object(): counter})
            return block(f"for int {counter} in {span}", body, inner)
        if isinstance(op, qc.SwitchCaseOp):
            statements, target = [], self._value(expr.lift(op.target), scope)
            for values, body in op.cases_specifier():
                tests = ["true" if value is qc.CASE_DEFAULT else f"{target} == {int(value)}" for value in values]
                statements += block(f"{'else ' * bool(statements)}if ({' || '.join(tests)})", body)
            return statements
        if isinstance(op, qc.BoxOp):
            return self._body(op.blocks[0], wires, bits, scope)
        if isinstance(op, qc.Store):
            return [f"{self._value(op.lvalue, scope)} = {self._value(op.rvalue, scope)};"]
        if isinstance(op, qc.ControlFlowOp):
            raise UnsupportedError("this kind of control flow is not known")
        return ["break;" if isinstance(op, qc.BreakLoopOp) else "continue;"]

    def _condition(self, condition: Any, scope: _Scope) -> str:
        if isinstance(condition, expr.Expr):
            return self._value(condition, scope)
        target, value = condition
        return bits_equal(
            [scope.bits[bit] for bit in ([target] if isinstance(target, qc.Clbit) else target)], int(value)
        )

    def _value(self, node: Any, scope: _Scope) -> str:
        if isinstance(node, expr.Var):
            if isinstance(node.var, qc.Clbit):
                return scope.bits[node.var]
            if not isinstance(node.var, qc.ClassicalRegister):
                return self._variables[node]
            bits = tuple(scope.bits[bit] for bit in node.var)
            return f"uint[{len(bits)}]({self._registers[bits]})" if bits in self._registers else bits_value(bits)
        kind = _type(node.type)
        if isinstance(node, expr.Value):
            return f"{kind}({node.value + 0!r})"
        if isinstance(node, expr.Cast):
            return f"{kind}({self._value(node.operand, scope)})"
        if isinstance(node, expr.Index):
            return f"bool(({self._value(node.target, scope)} >> {self._value(node.index, scope)}) & 1)"
        if isinstance(node, expr.Unary):
            sign = "!" if kind == "bool" else "~" if node.op.name == "BIT_NOT" else "-"
            return f"({sign}{self._value(node.operand, scope)})"
        if isinstance(node, expr.Binary):
            return f"({self._value(node.left, scope)} {_OPERATORS[node.op.name]} {self._value(node.right, scope)})"
        raise UnsupportedError(f"the expression {node} is not known")


def _is_factor(token: re.Match[str]) -> bool:
    """Tell a factor from a term, which must stay equal to the same number in a gate of its own."""
    before, after = token.string[: token.start()], token.string[token.end() :]
    if before.endswith("(-") and after.startswith(")"):
        before, after = before[:-2], after[1:]
    return before.endswith(("*", "/")) or after.startswith(("*", "/"))


def _fraction(decimal: str) -> str:
    """Undo the rounding of a factor: Qiskit keeps 2*p/3 as 0.6666666666666666*p, and p has no bound."""
    value = float(decimal)
    near = Fraction(value).limit_denominator(_SIMPLE)
    is_simple = 0 < near.numerator * near.denominator <= _SIMPLE
    if is_simple and near != Fraction(decimal) and abs(near - value) <= 4 * math.ulp(value):
        return f"({near.numerator}.0/{near.denominator})"
    return decimal


def _is_standard(op: Any) -> bool:
    """Tell Qiskit's own gates from others that have their names."""
    return op.name in _STANDARD and bool(qc.CircuitInstruction(op).is_standard_gate())


def _with_controls(statements: list[str], wires: list[str], state: int) -> list[str]:
    return controlled(statements, wires, [state >> k & 1 for k in range(len(wires))])


def _set(values: Sequence[int]) -> str:
    return "{" + ", ".join(str(int(value)) for value in values) + "}"


def _type(kind: Any) -> str:
    if isinstance(kind, types.Uint):
        return f"uint[{kind.width}]"
    if isinstance(kind, types.Bool | types.Float):
        return "bool" if isinstance(kind, types.Bool) else "float[64]"
    raise UnsupportedError(f"values of the type {kind} are not supported")
