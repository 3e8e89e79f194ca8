import inspect
from fractions import Fraction

import pytest
import pyzx
from pyzx.circuit import gates

import wcfl
from oracle import assert_matrix

VALUES = {"target": 1, "control": 2, "ctrl1": 2, "ctrl2": 0, "adjoint": True}
VALUES |= {name: Fraction(k, 7) for k, name in enumerate(("phase", "theta", "phi", "rho", "gamma"), 2)}


def standard_gates():
    for kind in vars(gates).values():
        if inspect.isclass(kind) and issubclass(kind, gates.Gate):
            names = list(inspect.signature(kind).parameters)
            if names and set(names) <= set(VALUES) and kind.__name__ not in ("Reset", "DiscardBit", "FSim"):
                yield kind(*(VALUES[name] for name in names))
    yield gates.ParityPhase(Fraction(1, 3), 0, 2, 1)


@pytest.mark.parametrize("gate", list(standard_gates()), ids=lambda gate: type(gate).__name__)
def test_gate_has_pyzxs_matrix(gate):
    circuit = pyzx.Circuit(3)
    circuit.add_gate(gate)
    assert_matrix(circuit, circuit.to_matrix(), big_endian=True)


def test_extracted_circuit():
    circuit = pyzx.generate.CNOT_HAD_PHASE_circuit(5, 60, seed=1)
    graph = circuit.to_graph()
    pyzx.full_reduce(graph)
    extracted = pyzx.extract_circuit(graph)
    assert wcfl.check(circuit, extracted).guarantee == "proof"
    assert wcfl.check(circuit, extracted)
    extracted.add_gate("T", 0)
    assert not wcfl.check(circuit, extracted)


def test_measurements_and_parameters():
    text = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[2];\ncreg c[2];\nx q[0];\nmeasure q[0] -> c[1];\n'
    circuit = pyzx.Circuit.from_qasm(text + "if (c == 2) x q[1];\nmeasure q[1] -> c[0];")
    assert wcfl.simulate(circuit, 1).counts == {"11": 1}
    circuit = pyzx.Circuit(1)
    circuit.add_gate("ZPhase", 0, phase=pyzx.symbolic.new_var("a", False) * Fraction(1, 2))
    assert wcfl.check(circuit, "OPENQASM 3; input float a; qubit q; p(a*pi/2) q;").verdict == "equivalent"


def test_refusal_names_the_gate():
    circuit = pyzx.Circuit(1)
    circuit.add_gate(gates.PostSelect(0))
    with pytest.raises(wcfl.ConversionError, match="instruction 0, PostSelect"):
        wcfl.check(circuit, circuit)


def test_initial_states_are_ancillas_and_postselection_is_refused():
    circuit = pyzx.Circuit(2)
    circuit.add_gate("CNOT", 0, 1)
    circuit.initialize_qubits([True, False])
    assert wcfl.check(circuit, pyzx.Circuit(2))
    circuit.add_gate("Measurement", 1, 0)
    circuit.postselect_qubits([0])
    with pytest.raises(wcfl.ConversionError, match="postselect_qubits"):
        wcfl.check(circuit, circuit)
