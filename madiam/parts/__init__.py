"""The parts that ship with madiam. Each is one function, which `+part=NAME` adds to a model."""
