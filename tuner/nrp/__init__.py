"""All that the framework knows of the Next Release Problem and of our solvers."""
