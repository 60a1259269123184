"""A class for each method. Light to import: compiled code loads when a method runs."""
