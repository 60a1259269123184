"""Scenarios from CSV files and workbooks: any table of runs, of features or of folds."""
