# @package _global_
parts:
  leak:
    _target_: own_well.leak
leak:
  size: 2.0
