"""The public functions, one in each file. Each assembles the layers below it."""
