"""The Construct step: the paper's random packing, and annealing."""
