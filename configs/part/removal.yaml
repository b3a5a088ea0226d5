# @package _global_
# Carbon removal, as model=netzero has it built in.
defaults:
  - /common/removal
  - _self_
parts:
  removal:
    _target_: madiam.parts.removal.removal
