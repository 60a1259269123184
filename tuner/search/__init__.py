"""The search for good parameters. It knows parameters and scores, and nothing of CMSA."""
