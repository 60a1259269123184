"""Measurements: studies whose runs are all known before they start. It knows nothing of the NRP."""
