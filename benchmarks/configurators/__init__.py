"""The search of `tune` against irace, SMAC3, Optuna's TPE and random search.

Each is judged by the quality of its winner on held-out instances.
"""
