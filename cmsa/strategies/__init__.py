"""The searches that the methods run, and their Solve steps."""
