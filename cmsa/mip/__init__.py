"""The problem as a MIP, and the backends that solve it."""
