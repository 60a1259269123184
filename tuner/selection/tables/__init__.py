"""Scenarios from any table of runs, of features or of folds: a file or a DataFrame."""
