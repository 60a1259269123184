"""The experiment of the paper, and its analysis."""
