"""The race, or intensifier: which candidates run, on which blocks, and which of them wins."""
