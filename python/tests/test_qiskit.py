import math
import pickle

import pytest
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm3, transpile
from qiskit import circuit as qc
from qiskit.circuit import library as lib
from qiskit.circuit.classical import expr, types
from qiskit.quantum_info import Operator, SparsePauliOp, random_clifford
from qiskit.transpiler import CouplingMap, PassManager, TransformationPass, generate_preset_pass_manager, passes

import wcfl
from oracle import assert_matrix, random_unitary

STANDARD = {
    name: gate.base_class(*[0.37, -1.21, 2.53, 0.79][: len(gate.params)])
    for name, gate in lib.get_standard_gate_name_mapping().items()
    if isinstance(gate, qc.Gate)
}


def holding(*operations):
    circuit = QuantumCircuit(max(1, *(op.num_qubits for op in operations)))
    for op in operations:
        circuit.append(op, range(op.num_qubits)[::-1])
    return circuit


def custom(name="mine"):
    circuit = QuantumCircuit(2, name=name, global_phase=0.4)
    circuit.u(0.1, 0.2, 0.3, 0)
    circuit.cx(0, 1)
    circuit.sx(1)
    return circuit.to_gate()


class ByMatrix(qc.Gate):
    def __init__(self):
        super().__init__("x", 1, [])

    def __array__(self, dtype=None, copy=None):
        return random_unitary(1)


OTHERS = {
    "custom": custom(),
    "custom called cx": custom("cx"),
    "matrix called x": ByMatrix(),
    "controlled custom": custom().control(2, ctrl_state=1, annotated=False),
    "controlled cu": STANDARD["cu"].control(1, annotated=False),
    "open cu": lib.CUGate(0.1, 0.2, 0.3, 0.4, ctrl_state=0),
    "mcx": lib.MCXGate(3, ctrl_state=3),
    "mcp": lib.MCPhaseGate(0.3, 3),
    "mcmt": lib.MCMTGate(lib.HGate(), 2, 2),
    "annotated": qc.AnnotatedOperation(
        custom(), [qc.InverseModifier(), qc.ControlModifier(2, ctrl_state=2), qc.PowerModifier(-2)]
    ),
    "root": qc.AnnotatedOperation(custom(), qc.PowerModifier(0.5)),
    **{f"unitary {n}": lib.UnitaryGate(random_unitary(n)) for n in (1, 2, 3)},
    "controlled unitary": lib.UnitaryGate(random_unitary(2)).control(1, annotated=False),
    "permutation": lib.PermutationGate([2, 0, 3, 1]),
    "qft": lib.QFTGate(3),
    "diagonal": lib.DiagonalGate([1, 1j, -1, (3 + 4j) / 5]),
    "pauli": lib.PauliGate("XYZ"),
    "evolution": lib.PauliEvolutionGate(SparsePauliOp(["XY", "ZZ", "II"], [0.3, 0.4, 0.5]), 0.7),
    "preparation": lib.StatePreparation([0.6, 0, 0, 0.8j]),
    "linear": lib.LinearFunction([[1, 1], [0, 1]]),
}


@pytest.mark.parametrize("name", STANDARD)
def test_standard_gate_has_qiskits_matrix(name):
    gate = STANDARD[name]
    for form in gate, gate.control(1, ctrl_state=0, annotated=False):
        assert_matrix(holding(form), Operator(holding(form)).data)


@pytest.mark.parametrize("name", OTHERS)
def test_other_gate_has_qiskits_matrix(name):
    circuit = holding(OTHERS[name])
    assert_matrix(circuit, Operator(circuit).data)


def test_clifford():
    clifford = random_clifford(3, seed=1)
    assert wcfl.check(holding(clifford), holding(lib.UnitaryGate(clifford.to_matrix())))


def test_phase_and_last_digit_count():
    a, b = holding(lib.RZGate(0.3)), holding(lib.RZGate(math.nextafter(0.3, 1)))
    assert wcfl.check(a, a, literal_angles=True).verdict == "equivalent"
    assert wcfl.check(a, b, literal_angles=True).verdict == "not_equivalent"
    b = a.copy()
    b.global_phase = math.pi / 2
    assert wcfl.check(a, b).phase == "i"
    assert not wcfl.check(a, b, strict_phase=True)


@pytest.mark.parametrize("name", ["theta", "θ[1]", "pi", "q", "h", "2 * a; x q", "e"])
def test_parameters_under_any_name(name):
    p, other = qc.Parameter(name), qc.Parameter("z9")
    whole = holding(lib.RZGate(p), lib.RXGate((p + 1) * other))
    parts = holding(lib.RZGate(p / 4), lib.RZGate(3 * p / 4), lib.RXGate(p * other), lib.RXGate(other))
    assert wcfl.check(whole, parts).guarantee == "proof"
    assert wcfl.check(whole, parts)
    parts.rz(p / 2, 0)
    assert name in wcfl.check(whole, parts).counterexample.values


def test_a_parameter_may_have_the_name_of_a_register():
    circuit = QuantumCircuit(1, 1)
    circuit.rx(qc.Parameter("c"), 0)
    circuit.measure(0, 0)
    assert wcfl.check_compilation(circuit, circuit)


def test_fractions_of_a_parameter_add_up():
    p = qc.Parameter("theta")
    whole = holding(lib.RZGate(p))
    for parts in (p / 3, 2 * p / 3), (p * 0.1 + p * 0.2, p * 0.7), (-p * 2 / 7, p * 9 / 7):
        circuit = holding(*map(lib.RZGate, parts))
        assert wcfl.check(whole, circuit).verdict == "equivalent"
        assert wcfl.check(circuit, qasm3.dumps(circuit)).verdict == "equivalent"
        assert not wcfl.check(whole, circuit, literal_angles=True)


def test_expressions_have_qiskits_values():
    a, b = qc.Parameter("a"), qc.Parameter("b")
    angles = [-(a**2), (-a) ** 2, a / 3 + 0.12345678901234568 * b, (a + 1) * (a - b) / 7, 1e-7 * a, a - (b - a)]
    circuit = holding(*[gate(angle) for angle in angles for gate in (lib.RXGate, lib.RZGate)])
    circuit.global_phase = a / 2
    values = {a: 0.7, b: -1.3}
    amplitude = wcfl.simulate(circuit, amplitudes=["1"], parameters=values).amplitudes["1"]
    assert complex(amplitude) == pytest.approx(Operator(circuit.assign_parameters(values)).data[1, 0], abs=1e-12)


def test_assigned_parameters_reach_controlled_gates():
    a = qc.Parameter("a")
    circuit = holding(
        holding(lib.RYGate(a)).to_gate().control(1, annotated=False), lib.RXGate(a).control(2, annotated=False)
    )
    circuit.assign_parameters([0.3], inplace=True)
    assert_matrix(circuit, Operator(circuit).data)


def test_loops_are_run():
    looped, flat = QuantumCircuit(2), QuantumCircuit(2)
    for values in range(5, 0, -2), (4, 1), range(0):
        with looped.for_loop(values) as i:
            looped.rx(i / 2, 1)
            looped.cx(1, 0)
        for i in values:
            flat.rx(i / 2, 1)
            flat.cx(1, 0)
    with looped.box():
        looped.h(1)
    flat.h(1)
    assert wcfl.check(looped, flat).verdict == "equivalent"


def test_nested_loops_may_share_a_counter():
    i, j = qc.Parameter("i"), qc.Parameter("j")
    circuit = holding(lib.RXGate(i))
    for counter, values in (j, [5]), (i, [1]), (i, [2]):
        body, circuit = circuit, QuantumCircuit(1)
        circuit.for_loop(values, counter, body, [0], [])
    assert wcfl.check(circuit, holding(lib.RXGate(1)))


@pytest.mark.parametrize("value", range(4))
def test_conditions(value):
    c, out = ClassicalRegister(2, "in"), ClassicalRegister(7, "out")
    circuit = QuantumCircuit(QuantumRegister(9), c, out)
    for k in range(2):
        circuit.rx(math.pi * (value >> k & 1), k)
    circuit.measure([0, 1], c)
    with circuit.if_test((c, 2)) as otherwise:
        circuit.x(2)
    with otherwise, circuit.if_test((c[0], 0)):
        circuit.x(3)
    with circuit.if_test(expr.logic_and(expr.less(c, 3), expr.bit_xor(c[0], c[1]))):
        circuit.x(4)
    with circuit.switch(c) as case:
        with case(0, 3):
            circuit.x(5)
        with case(case.DEFAULT):
            circuit.x(6)
    flag = circuit.add_var("flag", expr.equal(expr.bit_not(c), 1))
    with circuit.if_test(flag):
        circuit.x(7)
    with circuit.if_test(expr.index(expr.cast(c, types.Uint(4)), 1)):
        circuit.x(8)
    circuit.measure(range(2, 9), out)
    flips = [value == 2, value == 0, value in (1, 2), value in (0, 3), value in (1, 2), value == 2, value >= 2]
    assert wcfl.simulate(circuit, 1).counts == {"".join(str(int(f)) for f in flips[::-1]) + f" {value:02b}": 1}


@pytest.mark.parametrize(
    ("operation", "words"),
    [
        (qc.Gate("mystery", 1, []), "mystery"),
        (holding(qc.Gate("inner", 1, [])).to_gate(), "inner"),
        (lib.RZGate(math.inf), "not finite"),
        (lib.RZGate(qc.Parameter("a").sin()), r"rz\(sin\(a\)\)"),
        (lib.UnitaryGate([[1, 1], [0, 1]], check_input=False), "not unitary"),
    ],
)
def test_refusal_names_the_instruction(operation, words):
    with pytest.raises(wcfl.ConversionError, match=f"<second>, instruction 1, .*{words}"):
        wcfl.check(QuantumCircuit(1), holding(lib.HGate(), operation))


def source(measured=False):
    circuit = holding(lib.QFTGate(4), lib.RYGate(0.3), lib.SwapGate(), lib.CCXGate(), lib.TGate())
    if measured:
        circuit.measure_all()
    return circuit


TARGET = {"coupling_map": CouplingMap.from_line(6), "basis_gates": ["rz", "sx", "x", "ecr"], "seed_transpiler": 3}


@pytest.mark.parametrize("measured", [False, True])
@pytest.mark.parametrize("level", range(4))
def test_transpiled(level, measured):
    compiled = transpile(source(measured), optimization_level=level, **TARGET)
    assert wcfl.check_compilation(source(measured), compiled)
    bare = QuantumCircuit(*compiled.qregs, *compiled.cregs).compose(compiled)
    assert bare.layout is None
    assert wcfl.check_compilation(source(measured), bare)
    index = next(k for k, instruction in enumerate(compiled.data) if instruction.name == "ecr")
    del compiled.data[index]
    assert wcfl.check_compilation(source(measured), compiled).verdict == "not_equivalent"


def teleportation(corrected=True):
    circuit = QuantumCircuit(3, 2)
    circuit.h(1)
    circuit.cx([1, 0], [2, 1])
    circuit.h(0)
    circuit.measure([0, 1], [0, 1])
    with circuit.if_test((1, 1)):
        circuit.x(2)
    with circuit.if_test((0, 1)):
        (circuit.z if corrected else circuit.s)(2)
    return circuit


def test_a_dynamic_compilation_answers_for_its_unmeasured_qubits():
    for corrected in True, False:
        compiled = transpile(teleportation(corrected), initial_layout=[4, 0, 2], **TARGET)
        assert wcfl.check_compilation(teleportation(), compiled).verdict.startswith(
            "equivalent" if corrected else "not"
        )


def test_a_lost_measurement_does_not_pass():
    compiled = source(measured=True)
    del compiled.data[-1]
    with pytest.raises(wcfl.InputError, match="same classical bits"):
        wcfl.check_compilation(source(measured=True), compiled)


@pytest.mark.parametrize("form", [QuantumCircuit.copy, wcfl.to_qasm])
def test_nor_do_all_or_one_on_the_way(form):
    reused = QuantumCircuit(1, 2)
    for bit in 0, 1:
        reused.reset(0)
        reused.h(0)
        reused.measure(0, bit)
    compiled = reused.copy()
    del compiled.data[2]
    for a, b in (source(measured=True), source()), (reused, compiled):
        assert wcfl.check(form(a), form(b))
        with pytest.raises(wcfl.InputError, match="<compiled> does not have the measurements of <source>"):
            wcfl.check_compilation(form(a), form(b))


def test_nor_with_partial_or_in_a_pass():
    with pytest.raises(wcfl.InputError, match="measurements"):
        wcfl.check_compilation(source(measured=True), source(), partial=True)
    with pytest.raises(wcfl.InputError, match="after RemoveFinalMeasurements"):
        wcfl.qiskit.find_faulty_pass(PassManager([passes.RemoveFinalMeasurements()]), source(measured=True))


def test_a_circuit_with_no_layout_on_the_same_qubits_has_moved_nothing():
    swapped = source()
    swapped.swap(0, 1)
    assert wcfl.check_compilation(swapped, source()).retry_with == ["--layout-out", "1,0,2,3"]
    assert wcfl.check_compilation(swapped, source(), layout="auto")
    assert wcfl.check_compilation(swapped, transpile(swapped, basis_gates=["u", "cx"], optimization_level=3))
    plain = transpile(source(), basis_gates=["u", "cx"], optimization_level=0)
    for router in passes.BasicSwap, passes.SabreSwap:
        assert wcfl.check_compilation(plain, router(CouplingMap.from_line(4))(plain))
    laid_out = transpile(source(), **TARGET)
    broken = laid_out.copy()
    broken.swap(0, 1)
    assert not wcfl.check_compilation(laid_out, broken)


def test_layouts_count_on_either_side():
    one, other = (transpile(source(), initial_layout=wires, **TARGET) for wires in ([5, 1, 2, 0], [1, 2, 3, 4]))
    assert wcfl.check(source(), one, strict_phase=True)
    assert wcfl.check(one, source())
    assert wcfl.check(one, other)
    assert wcfl.check_compilation(one, transpile(one, optimization_level=1, **TARGET))
    assert wcfl.check_compilation(one, one.copy())


def test_a_wrong_layout_is_not_repaired():
    compiled = transpile(source(), **TARGET)
    compiled.swap(*compiled.layout.final_index_layout()[:2])
    assert wcfl.check_compilation(source(), compiled).verdict == "not_equivalent"


def test_a_dropped_qubit_is_no_ancilla():
    assert not wcfl.check_compilation(holding(lib.CZGate()), QuantumCircuit(1))


def test_location_is_the_users_instruction():
    good = holding(custom(), lib.HGate(), lib.CXGate(), lib.SXGate())
    bad = good.copy()
    bad.data.insert(2, qc.CircuitInstruction(lib.RYGate(0.5), bad.qubits[:1]))
    result = pickle.loads(pickle.dumps(wcfl.check(good, bad, jobs=1, seed=1)))
    assert (result.location.second, result.location.second_indices) == ([bad.data[2]], [2])
    assert "+      2  ry(0.5) on 0" in str(result)


class DropGate(TransformationPass):
    def run(self, dag):
        dag.remove_op_node(dag.two_qubit_ops()[0])
        return dag


@pytest.mark.parametrize("level", range(4))
def test_no_pass_of_a_preset_is_faulty(level):
    for width in 4, 6:
        manager = generate_preset_pass_manager(level, **TARGET | {"coupling_map": CouplingMap.from_line(width)})
        assert wcfl.qiskit.find_faulty_pass(manager, source(measured=width == 6)) is None


@pytest.mark.parametrize("stage", ["pre_layout", "post_routing", "post_optimization"])
def test_faulty_pass_is_found(stage):
    manager = generate_preset_pass_manager(2, **TARGET)
    setattr(manager, stage, PassManager([DropGate()]))
    fault = wcfl.qiskit.find_faulty_pass(manager, source())
    assert (fault.name, fault.result.verdict) == ("DropGate", "not_equivalent")


def test_synthesis_may_use_qubits_that_qiskit_takes_as_zero():
    circuit = QuantumCircuit(8)
    circuit.mcx([0, 1, 2, 3], 4)
    manager = generate_preset_pass_manager(1, basis_gates=["u", "cx"])
    assert not wcfl.check_compilation(circuit, manager.run(circuit))
    assert wcfl.qiskit.find_faulty_pass(manager, circuit) is None
