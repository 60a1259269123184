"""The kinds of target that run a user's own code."""
