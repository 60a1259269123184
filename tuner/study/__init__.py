"""Study files: what they say, checked before anything runs."""
