"""`front` beside its rivals at 60 s, and the planning of backlogs of 500 items."""
