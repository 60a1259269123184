"""Running our solvers under the supervisor, and checking what they report."""
