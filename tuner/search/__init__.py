"""The search for good parameters. It knows parameters and scores, and nothing of CMSA.

Its parts are SMAC3's. The `model` learns from the scores so far, the `acquisition` function picks
among `proposals` with it, and the `race` decides which candidates run, on what, and which wins.
"""
