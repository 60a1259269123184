"""The Construct step: the paper's random packing, annealing, and greedy paths."""
