"""Fail on any circle of imports, also one through a function, TYPE_CHECKING or a package's __init__."""

import sys
from graphlib import CycleError, TopologicalSorter

import grimp

graph = grimp.build_graph(*sys.argv[1:], cache_dir=None)
try:
    TopologicalSorter({module: graph.find_modules_that_directly_import(module) for module in graph.modules}).prepare()
except CycleError as error:
    sys.exit(f"These imports form a circle: {' -> '.join(error.args[1])}")
