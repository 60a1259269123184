"""The search of `tune` against random search, Optuna's TPE and SMAC3, by the held-out quality of each one's winner."""
