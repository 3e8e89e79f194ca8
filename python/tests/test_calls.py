import itertools
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import wcfl
from wcfl._command import executable

EXAMPLES = Path(__file__).parents[2] / "examples"
ADDER, COMPILED, BROKEN = (EXAMPLES / f"adder{end}.qasm" for end in ("", "_compiled", "_broken"))
BELL = "qreg q[2]; h q[0]; cx q[0],q[1];"
LONG = "qubit[2] q; for int i in [0:9000000] { h q[0]; t q[0]; cx q[0], q[1]; }"


def test_every_mix_of_kinds(tmp_path):
    import cirq
    import pytket
    import pyzx
    import qiskit

    a, b = cirq.LineQubit.range(2)
    by_qiskit, by_pyzx = qiskit.QuantumCircuit(2), pyzx.Circuit(2)
    by_qiskit.h(0)
    by_qiskit.cx(0, 1)
    by_pyzx.add_gate("HAD", 0)
    by_pyzx.add_gate("CNOT", 0, 1)
    path = tmp_path / "bell;.qasm"
    path.write_text(BELL)
    circuits = [
        by_qiskit,
        by_pyzx,
        pytket.Circuit(2).H(0).CX(0, 1),
        cirq.Circuit(cirq.H(a), cirq.CX(a, b)),
        BELL,
        path,
        str(path),
    ]
    for first, second in itertools.product(circuits, repeat=2):
        assert wcfl.check(first, second).verdict == "equivalent"
    for circuit in circuits:
        assert not wcfl.check(circuit, "qreg q[2]; h q[1]; cx q[1],q[0];")
        assert wcfl.simulate(circuit, amplitudes=["11"]).amplitudes["11"].exact == "1/√2"


def test_result_prints_as_the_command_does():
    result = wcfl.check(ADDER, BROKEN, seed=1, jobs=1)
    command = subprocess.run([executable(), "equiv", ADDER, BROKEN, "--seed=1", "--jobs=1"], capture_output=True)
    assert f"{result}\n" == command.stdout.decode()
    assert not result
    assert result.counterexample.inputs == result.report["counterexample"]["inputs"]
    assert pickle.loads(pickle.dumps(result)) == result


def test_options():
    crossed = "qreg q[2]; h q[1]; cx q[1],q[0];"
    assert wcfl.check(BELL, crossed, layout_in=(1, 0), layout_out=[1, 0], timeout=10, max_memory="1GiB", partial=None)
    assert wcfl.check_compilation(BELL, crossed).layout_in == [1, 0]
    assert wcfl.check(BELL, crossed, arguments=wcfl.check(BELL, crossed).retry_with)
    with pytest.raises(wcfl.InputError, match="unknown flag: --partail"):
        wcfl.check(BELL, BELL, partail=True)
    with pytest.raises(wcfl.InputError, match=r"<second>:1:12: "):
        wcfl.check(BELL, "qreg q[1]; foo q;")
    with pytest.raises(TypeError, match="not int"):
        wcfl.check(BELL, 3)


def test_outcomes_are_compared_only_where_both_measure():
    measure = " creg c[2]; measure q -> c;"
    assert not wcfl.check_compilation(BELL + "t q[0];", BELL)
    assert wcfl.check_compilation(BELL + "t q[0];" + measure, BELL + measure)
    assert not wcfl.check_compilation(BELL + "t q[0];" + measure, BELL + measure, partial=False)


def test_assert_equivalent_keeps_undecided_apart():
    assert wcfl.assert_equivalent(ADDER, COMPILED)
    with pytest.raises(AssertionError, match="counterexample") as failure:
        wcfl.assert_equivalent(ADDER, BROKEN)
    assert pickle.loads(pickle.dumps(failure.value)).result.verdict == "not_equivalent"
    with pytest.raises(wcfl.UndecidedError, match="time limit") as stop:
        wcfl.assert_equivalent(LONG, BELL, timeout=0.001)
    assert not isinstance(stop.value, AssertionError)
    assert not stop.value.result


def test_limits_hold_for_one_request():
    assert "memory" in wcfl.check(LONG, BELL, max_memory=40 << 20).reason
    assert wcfl.check(ADDER, COMPILED)


def test_simulate():
    run = wcfl.simulate(BELL, 100, seed=1)
    assert (set(run.counts), sum(run.counts.values())) == ({"00", "11"}, 100)
    assert pickle.loads(pickle.dumps(run)) == wcfl.simulate(BELL, 100, seed=1)
    with pytest.raises(wcfl.UndecidedError):
        wcfl.simulate(LONG, timeout=0.001)
    with pytest.raises(wcfl.InputError, match="no such file"):
        wcfl.simulate("missing.qasm")


def test_relative_paths_follow_the_working_directory(monkeypatch):
    assert wcfl.check(BELL, BELL)
    monkeypatch.chdir(EXAMPLES)
    assert wcfl.check("adder.qasm", "adder_compiled.qasm")


def test_no_sdk_is_imported():
    script = f"import sys, wcfl; assert wcfl.check({BELL!r}, {BELL!r}); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert {"qiskit", "pytket", "cirq", "pyzx", "numpy", "sympy"}.isdisjoint(modules)
