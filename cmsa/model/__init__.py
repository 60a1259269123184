"""An instance with its budget, in the form that the compiled kernels read."""
