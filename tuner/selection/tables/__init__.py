"""Scenarios from CSV files: any table of runs, of features or of folds."""
