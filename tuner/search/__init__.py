"""The search for good parameters. It knows parameters and scores, and nothing of CMSA.

Its parts are SMAC3's. The `model` learns from the scores so far, one of the `samplers` proposes
candidates, and the `race` decides which of them run, on what, and which wins.
"""
