"""Planning a release: the plan for one budget, and the front over all budgets."""
