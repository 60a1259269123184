"""Choosing a method from features. It knows features and scores; only `nrp` knows our own."""
