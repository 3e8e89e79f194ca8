import multiprocessing
import os
import random
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

import wcfl
from wcfl._server import _pool


def scrambled(seed):
    """Return a circuit that no method compares with another like it in reasonable time."""
    choose = random.Random(seed)
    pairs = (choose.sample(range(40), 2) for _ in range(1500))
    return "qreg q[40];" + "".join(f"h q[{a}]; t q[{a}]; cx q[{a}],q[{b}];" for a, b in pairs)


HARD = {"a": scrambled(1), "b": scrambled(2), "no_rewrite": True, "field": "cyclotomic", "timeout": 20}


def verdict_is_right(k):
    return bool(wcfl.check("qreg q[1]; z q;", "qreg q[1];" + "s q;" * k)) == (k % 4 == 2)


def server():
    assert verdict_is_right(2)
    (process,) = _pool.idle
    return psutil.Process(process._child.pid)


def eventually(condition):
    deadline = time.monotonic() + 10
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_one_process_serves_until_shutdown():
    first = server()
    assert server() == first
    wcfl.shutdown()
    assert not first.is_running()


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGTERM])
def test_crash(how):
    first = server()
    first.send_signal(how)
    eventually(lambda: has_ended(first))
    assert server() != first


def test_a_program_that_always_dies_is_an_error(monkeypatch):
    monkeypatch.setenv("WCFL_CHECK", "false")
    with pytest.raises(wcfl.CheckerError, match="without an answer"):
        verdict_is_right(1)


def test_ctrl_c():
    first = server()
    timer = threading.Timer(0.2, signal.pthread_kill, (threading.get_ident(), signal.SIGINT))
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            wcfl.check(**HARD)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)
    assert not first.is_running()
    assert verdict_is_right(2)


def test_threads():
    with ThreadPoolExecutor(6) as threads:
        assert all(threads.map(verdict_is_right, range(200)))
    assert len(_pool.idle) == 1


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_fork():
    first = server()
    with multiprocessing.get_context("fork").Pool(2) as children:
        theirs = children.map_async(verdict_is_right, range(100))
        assert all(map(verdict_is_right, range(100)))
        assert all(theirs.get(30))
    assert server() == first


@pytest.mark.parametrize("busy", [False, True])
def test_nothing_outlives_a_killed_python(busy):
    work = f"wcfl.check(**{HARD | {'timeout': 60}})" if busy else "input()"
    script = f"import wcfl; wcfl.check('qreg q[1];', 'qreg q[1];'); print(flush=True); {work}"
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as python:
        python.stdout.readline()
        (checker,) = psutil.Process(python.pid).children()
        eventually(lambda: not busy or checker.cpu_times().user > 0.05)
        os.kill(python.pid, signal.SIGKILL)
    eventually(lambda: has_ended(checker))


def test_dask_cluster():
    from distributed import Client, LocalCluster
    from qiskit import QuantumCircuit

    circuits = [QuantumCircuit(1) for _ in range(4)]
    for k, circuit in enumerate(circuits):
        circuit.rx(k % 2, 0)
    no_dashboard = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    local = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": no_dashboard}
    with LocalCluster(n_workers=1, threads_per_worker=2, **local) as cluster, Client(cluster) as client:
        results = client.gather(client.map(wcfl.check_compilation, circuits[:1] * 4, circuits, timeout=30))
    assert [bool(result) for result in results] == [True, False, True, False]
    assert results[1].location.second == [circuits[1].data[0]]
