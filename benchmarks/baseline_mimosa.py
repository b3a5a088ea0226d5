"""MIMOSA's default cost-benefit run, for benchmarks/regional.py. It prints the size of the problem.

MIMOSA is under the GPL and no dependency of madiam. Run this with the Python of an environment of its own that has
`pip install mimosa`, and with an `ipopt` on the path, such as conda-forge's. Nothing is sent to a remote solver.
"""

from mimosa import MIMOSA, load_params

run = MIMOSA(load_params())
run.solve(use_neos=False, verbose=False)
run.save("default")
print(f"{len(run.concrete_model.regions)} regions and {len(run.concrete_model.t)} dates")
