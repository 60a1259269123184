"""`solver=flow` and the work clock, beside `guided` and SCIP on one thread."""
