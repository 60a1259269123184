"""The search of `tune` against random search, Optuna's TPE and SMAC3.

Each is judged by the quality of its winner on held-out instances.
"""
