import cirq
import networkx as nx
import numpy as np
import pytest
import sympy

import wcfl
from oracle import assert_matrix, random_unitary

Q = cirq.LineQubit.range(5)

FAMILIES = [
    *(cirq.XPowGate, cirq.YPowGate, cirq.ZPowGate, cirq.HPowGate, cirq.CZPowGate, cirq.CXPowGate, cirq.SwapPowGate),
    *(cirq.ISwapPowGate, cirq.XXPowGate, cirq.YYPowGate, cirq.ZZPowGate, cirq.CCZPowGate, cirq.CCXPowGate),
]

GATES = [
    *(family(exponent=t, global_shift=s) for family in FAMILIES for t, s in ((1, 0), (-0.37, 0.2))),
    *(gate for gate in vars(cirq).values() if isinstance(gate, cirq.Gate)),
    *(cirq.rx(0.3), cirq.ry(0.3), cirq.rz(0.3), cirq.ms(0.3), cirq.givens(0.3), cirq.cphase(0.3)),
    cirq.PhasedXPowGate(phase_exponent=0.2, exponent=1.3, global_shift=0.4),
    cirq.PhasedXZGate(x_exponent=0.2, z_exponent=0.3, axis_phase_exponent=0.4),
    cirq.PhasedISwapPowGate(phase_exponent=0.2, exponent=0.3),
    cirq.FSimGate(0.2, 0.3),
    cirq.PhasedFSimGate(0.1, 0.2, 0.3, 0.4, 0.5),
    cirq.MatrixGate(random_unitary(3)),
    cirq.DiagonalGate([0.1, 0.5, 0.2, 0.9]),
    cirq.GlobalPhaseGate(1j),
    cirq.QubitPermutationGate([2, 0, 1]),
    cirq.QuantumFourierTransformGate(3),
    cirq.QuantumFourierTransformGate(3) ** -1,
    cirq.PhaseGradientGate(num_qubits=2, exponent=0.3),
    cirq.DensePauliString("XIY", coefficient=1j),
    cirq.PauliStringPhasorGate(cirq.DensePauliString("XZ"), exponent_neg=0.3, exponent_pos=0.1),
    cirq.ControlledGate(cirq.rx(0.3), control_values=[0, (0, 1), 1]),
    cirq.ControlledGate(cirq.Y**0.3, control_values=cirq.SumOfProducts([[0, 1], [1, 0]])),
    cirq.SingleQubitCliffordGate.X_sqrt,
    cirq.WaitGate(cirq.Duration(nanos=1)),
]


def assert_cirqs_matrix(*operations):
    circuit = cirq.Circuit(cirq.I.on_each(Q[:4]), operations)
    assert_matrix(circuit, circuit.unitary(), big_endian=True)


@pytest.mark.parametrize("gate", GATES, ids=lambda gate: type(gate).__name__)
def test_gate_has_cirqs_matrix(gate):
    assert_cirqs_matrix(gate.on(*[Q[2], Q[0], Q[3], Q[1]][: gate.num_qubits()]))


def test_operations_that_are_not_gates():
    inner = cirq.FrozenCircuit(cirq.H(Q[0]), cirq.CX(Q[0], Q[1]) ** sympy.Symbol("t"), cirq.global_phase_operation(1j))
    call = cirq.CircuitOperation(inner, qubit_map={Q[0]: Q[2]}, param_resolver={"t": 0.3}).repeat(-2)
    assert_cirqs_matrix(
        call.controlled_by(Q[0], control_values=[0]), cirq.T(Q[1]).with_tags("a"), -cirq.X(Q[0]) * cirq.Z(Q[3])
    )


def test_symbols():
    t = sympy.Symbol("t")
    assert wcfl.check(cirq.Circuit(cirq.rz(t)(Q[0])), "OPENQASM 3; input float t; qubit q; rz(t) q;", strict_phase=True)
    circuit = cirq.Circuit(cirq.X(Q[0]) ** (t**2 / 3 - 0.1), cirq.PhasedISwapPowGate(exponent=t).on(*Q[:2]))
    amplitude = wcfl.simulate(circuit, amplitudes="10", parameters={t: 0.7}).amplitudes["10"]
    assert complex(amplitude) == pytest.approx(cirq.resolve_parameters(circuit, {t: 0.7}).unitary()[1, 0])


def test_an_unused_qubit_is_neither_skipped_nor_an_ancilla():
    flip = cirq.Circuit(cirq.X(Q[1]))
    assert not wcfl.check(flip, cirq.Circuit(cirq.X(Q[0])))
    assert not wcfl.check(flip, flip + cirq.Circuit(cirq.CZ(Q[1], Q[2])))
    assert wcfl.check(flip, "qreg q[3]; x q[1];")
    assert not wcfl.check(flip, "qreg q[3]; x q[1]; z q[2];")
    assert not wcfl.check(cirq.Circuit(), "qreg q[1]; z q;")
    a, b = cirq.NamedQubit("a"), cirq.NamedQubit("b")
    assert not wcfl.check(cirq.Circuit(cirq.X(a)), cirq.Circuit(cirq.X(b)))
    assert not wcfl.check_compilation(cirq.Circuit(cirq.X(a), cirq.Z(b)), cirq.Circuit(cirq.X(a)))


@pytest.mark.parametrize("value", range(4))
def test_measurements_and_conditions_match_cirqs_simulator(value):
    m = sympy.Symbol("m")
    tests = ["m", sympy.Eq(m, 2), m > 0, cirq.BitMaskKeyCondition("m", bitmask=1, target_value=1, equal_target=True)]
    circuit = cirq.Circuit(cirq.X(Q[0]) ** (value & 1), cirq.X(Q[1]) ** (value >> 1))
    circuit.append(cirq.measure(*Q[:2], key="m", invert_mask=(True,)))
    for k, test in enumerate(tests):
        circuit.append(
            [cirq.X(Q[2]).with_classical_controls(test), cirq.measure(Q[2], Q[0], key=f"r {k}"), cirq.reset(Q[2])]
        )
    expected = cirq.Simulator().run(circuit).measurements
    (outcome,) = wcfl.simulate(circuit, 1).counts
    keys = [f"r {k}" for k in range(4)] + ["m"]
    assert outcome.replace(" ", "")[::-1] == "".join(map(str, np.concatenate([expected[key][0] for key in keys])))


def test_routed_onto_a_grid():
    source = cirq.Circuit(
        [cirq.H(Q[i]), cirq.CZ(Q[i], Q[j]) ** 0.3, cirq.X(Q[j]) ** (0.1 * i)] for i in range(5) for j in range(i)
    )
    grid = nx.relabel_nodes(nx.grid_2d_graph(2, 3), lambda place: cirq.GridQubit(*place))
    routed = cirq.optimize_for_target_gateset(cirq.RouteCQC(grid)(source), gateset=cirq.CZTargetGateset())
    assert wcfl.check_compilation(source, routed)
    assert not wcfl.check_compilation(source + cirq.Circuit(cirq.T(Q[0])), routed)


@pytest.mark.parametrize(
    ("operation", "words"),
    [(cirq.depolarize(0.1)(Q[0]), "depolarize"), (cirq.XPowGate(dimension=3)(cirq.LineQid(9, 3)), "qudits")],
)
def test_refusal_names_the_operation(operation, words):
    with pytest.raises(wcfl.ConversionError, match=f"instruction 0, .*{words}"):
        wcfl.check(cirq.Circuit(operation), cirq.Circuit())
