"""Making runs: the supervisor and its child, the workers, and the store of results."""
