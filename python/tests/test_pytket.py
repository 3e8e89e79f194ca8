import pickle

import numpy as np
import pytest
import sympy
from pytket import Circuit, OpType, Qubit, passes
from pytket import circuit as tk
from pytket.architecture import Architecture
from pytket.pauli import Pauli
from pytket.predicates import CompilationUnit

import wcfl
from oracle import assert_matrix, random_unitary


def standard_gates():
    """Find every kind of gate that has a matrix, by trying each form."""
    for name, kind in OpType.__members__.items():
        for count, width in ((count, width) for count in range(4) for width in (3, 2, 1)):
            try:
                circuit = Circuit(3).add_gate(kind, [0.37, -1.21, 2.53][:count], [2, 0, 1][:width])
                yield pytest.param(circuit, circuit.get_unitary(), id=name)
                break
            except (RuntimeError, ValueError, TypeError, IndexError):
                continue


GATES = list(standard_gates())


def test_the_gates_were_found():
    assert len(GATES) > 60


@pytest.mark.parametrize(("circuit", "matrix"), GATES)
def test_gate_has_tkets_matrix(circuit, matrix):
    assert_matrix(circuit, matrix, big_endian=True)


def swapping():
    circuit = Circuit(3).H(0).SWAP(0, 1).CX(1, 2).SWAP(1, 2).T(2).Ry(0.3, 0).add_phase(0.2)
    circuit.replace_SWAPs()
    assert circuit.has_implicit_wireswaps
    return circuit


@pytest.mark.parametrize(
    "box",
    [
        tk.CircBox(Circuit(2).H(0).CX(0, 1).add_phase(0.3)),
        tk.Unitary1qBox(random_unitary(1)),
        tk.Unitary2qBox(random_unitary(2)),
        tk.Unitary3qBox(random_unitary(3)),
        tk.ExpBox(np.diag([1.0, 2, 3, 5]) + 1, 0.3),
        tk.PauliExpBox([Pauli.X, Pauli.I, Pauli.Y], 0.3),
        tk.QControlBox(tk.CircBox(Circuit(2).H(0).CX(0, 1).add_phase(0.3)), 2, [True, False]),
        tk.DiagonalBox(np.exp(1j * np.arange(4.0) ** 2)),
    ],
    ids=lambda box: box.type.name,
)
def test_box_has_tkets_matrix(box):
    circuit = Circuit(box.n_qubits).add_gate(box, list(range(box.n_qubits))[::-1])
    assert_matrix(circuit, circuit.get_unitary(), big_endian=True)


def test_implicit_swaps():
    assert_matrix(swapping(), swapping().get_unitary(), big_endian=True)
    # get_unitary() gets a box with implicit swaps wrong, unlike DecomposeBoxes.
    boxed = Circuit(3).add_gate(tk.CircBox(swapping()), [0, 1, 2])
    assert_matrix(boxed, swapping().get_unitary(), big_endian=True)
    explicit = swapping()
    explicit.replace_implicit_wire_swaps()
    assert wcfl.check(swapping().measure_all(), explicit.measure_all(), partial=True)


def test_symbols_count_half_turns():
    a = sympy.Symbol("a")
    halves = Circuit(1).Rz(a / 3, 0).Rz(2 * a / 3 + 0.5, 0)
    assert wcfl.check(halves, "OPENQASM 3; input float a; qubit q; rz(a*pi + pi/2) q;").verdict == "equivalent"
    assert not wcfl.check(halves, Circuit(1).Rz(a, 0))


@pytest.mark.parametrize("value", range(4))
def test_conditions(value):
    circuit = Circuit(5).Rx(value & 1, 0).Rx(value >> 1, 1)
    c, out = circuit.add_c_register("c", 2), circuit.add_c_register("out", 3)
    circuit.Measure(Qubit(0), c[0]).Measure(Qubit(1), c[1])
    circuit.X(2, condition_bits=[c[0], c[1]], condition_value=2)
    circuit.X(3, condition=c[0] ^ c[1])
    circuit.X(4, condition=tk.reg_geq(c, 2))
    for k in range(3):
        circuit.Measure(Qubit(2 + k), out[k])
    assert wcfl.simulate(circuit, 1).counts == {f"{value >= 2:d}{value in (1, 2):d}{value == 2:d} {value:02b}": 1}


def test_routed_with_and_without_the_maps():
    source = Circuit(4).H(0).CX(0, 3).T(3).CX(1, 3).Ry(0.3, 1).CX(0, 1).SWAP(1, 2).CX(2, 0).CX(2, 3).Rx(0.2, 2)
    unit = CompilationUnit(source)
    line = Architecture([(k, k + 1) for k in range(5)])
    passes.SequencePass([passes.FullPeepholeOptimise(), passes.DefaultMappingPass(line)]).apply(unit)
    assert wcfl.check(source, unit)
    assert wcfl.check(unit, source)
    assert wcfl.check(source, wcfl.to_qasm(unit))
    assert wcfl.check_compilation(source, unit.circuit)
    assert not wcfl.check_compilation(source.copy().T(0), unit)


def test_the_maps_of_a_unit_that_lost_an_idle_qubit_are_not_trusted():
    source = Circuit(4).H(0).CX(0, 2).T(2).CX(2, 3)
    unit = CompilationUnit(source)
    passes.FlattenRelabelRegistersPass("q").apply(unit)
    assert unit.circuit.n_qubits == 3
    for form in source, wcfl.to_qasm(source):
        assert wcfl.check_compilation(form, unit)
    assert not wcfl.check_compilation(source.copy().CZ(0, 1), unit)


def test_a_router_may_add_ancillas():
    source = Circuit(3).H(0).CX(0, 1).CX(1, 2).CX(0, 2).T(2)
    units = CompilationUnit(source), CompilationUnit(source)
    for unit, nodes in zip(units, ([0, 3, 6], [4, 0, 2]), strict=True):
        passes.RenameQubitsPass({Qubit(k): tk.Node(node) for k, node in enumerate(nodes)}).apply(unit)
        passes.RoutingPass(Architecture([(k, k + 1) for k in range(6)])).apply(unit)
        assert wcfl.check_compilation(source, unit)
    assert wcfl.check(*units)


def test_a_circuit_on_the_same_qubits_has_moved_nothing():
    source = Circuit(2).H(0).CX(0, 1)
    assert not wcfl.check_compilation(source.copy().SWAP(0, 1), source)
    elided = source.copy().SWAP(0, 1)
    elided.replace_SWAPs()
    assert wcfl.check_compilation(source.copy().SWAP(0, 1), elided)


def test_qubits_match_by_name():
    source = Circuit(3).H(0).CX(0, 2)
    trimmed = source.copy()
    trimmed.remove_blank_wires()
    assert wcfl.check_compilation(source, trimmed)
    assert not wcfl.check_compilation(source.copy().Z(1), trimmed)


def test_location_is_a_command_and_pickles_as_text():
    result = wcfl.check(Circuit(2).H(0).CX(0, 1), Circuit(2).H(0).CX(0, 1).T(1), jobs=1, seed=1)
    assert [command.op.type for command in result.location.second] == [OpType.T]
    assert pickle.loads(pickle.dumps(result)).location.second == ["T q[1];"]


def test_refusal_names_the_command():
    with pytest.raises(wcfl.ConversionError, match=r"instruction 1, Collapse q\[0\]"):
        wcfl.check(Circuit(1).H(0).add_gate(OpType.Collapse, [0]), Circuit(1))
