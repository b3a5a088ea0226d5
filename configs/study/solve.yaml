# @package _global_
study:
  name: solve
  _target_: madiam.studies.solve.solve
