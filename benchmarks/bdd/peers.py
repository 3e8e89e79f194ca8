"""Runs the netlist on standard input with CUDD or OxiDD, and prints the measurement."""

import importlib
import json
import operator
import sys
import time
from collections.abc import Callable
from typing import Any, NamedTuple


class Manager(NamedTuple):
    variable: Callable[[int], Any]
    xor: Callable[[Any, Any], Any]
    count: Callable[[Any], float]
    size: Callable[[Any], int]


def cudd(module: Any, variables: int) -> Manager:
    manager = module.BDD()
    manager.configure(reordering=False)
    manager.declare(*map(str, range(variables)))
    return Manager(
        lambda v: manager.var(str(v)),
        lambda a, b: manager.apply("xor", a, b),
        lambda f: manager.count(f, nvars=variables),
        len,
    )


def oxidd(module: Any, variables: int) -> Manager:
    nodes, cache_entries, threads = 1 << 24, 1 << 18, 1
    manager = module.BCDDManager(nodes, cache_entries, threads)
    manager.add_vars(variables)
    return Manager(manager.var, operator.xor, lambda f: f.sat_count(variables), lambda f: f.node_count())


def main() -> None:
    name, open_manager = {"cudd": ("dd.cudd", cudd), "oxidd": ("oxidd.bcdd", oxidd)}[sys.argv[1]]
    module, netlist = importlib.import_module(name), json.load(sys.stdin)
    start = time.process_time()
    manager = open_manager(module, netlist["variables"])
    binary = {"and": operator.and_, "or": operator.or_, "xor": manager.xor}
    values: dict[int, Any] = {}
    for i, gate in enumerate(netlist["gates"]):
        if gate["op"] == "var":
            values[i] = manager.variable(gate["a"])
        elif gate["op"] == "not":
            values[i] = ~values[gate["a"]]
        else:
            values[i] = binary[gate["op"]](values[gate["a"]], values[gate["b"]])
        for dead in gate["dead"]:
            del values[dead]
    count = sum(int(manager.count(values[i])) for i in netlist["outputs"])
    seconds = time.process_time() - start
    size = sum(manager.size(values[i]) for i in netlist["outputs"])
    values.clear()
    json.dump({"seconds": seconds, "count": count, "size": size}, sys.stdout)


if __name__ == "__main__":
    main()
