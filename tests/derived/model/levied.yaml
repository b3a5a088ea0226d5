# @package _global_
defaults: [dice2016r, _self_]
model:
  name: levied
  _target_: mine.levied
mine:
  levy: 100.0  # 1 | [0, 1000] | A penalty on saving
