"""What the surrogate says of each parameter: estimates from the training runs, not tests."""
