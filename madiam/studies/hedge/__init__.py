"""One policy until the state of the world is learnt, and one for each state after."""
