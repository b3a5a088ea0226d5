"""The policy search: the government chooses its instruments to meet targets, and the economy responds.

`targets` says what a policy must achieve, `family` what may be chosen, and `society` what it costs. `level` finds the
least level that meets the targets, and `search` the best values of several variables. The other modules use these.
"""
