# @package _global_
# Each region abates only as far as that serves itself. regions.club names some that cooperate.
scenario:
  name: nash
  models: [rice2010, regional]
regions:
  policy: nash
