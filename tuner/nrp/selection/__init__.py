"""The selector among our own methods, and its file."""
