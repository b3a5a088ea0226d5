# @package _global_
# The optimum as Nordhaus's RICE workbook has it: saving is held, and Antarctic melt jumps at 3 K. His optimum peaks just
# below that jump, and the limit keeps the solver on that side of it.
scenario:
  name: workbook
  models: [rice2010]
sea:
  threshold_width: 0.0
economy:
  saving: base
limits:
  warming: 2.999
