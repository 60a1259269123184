"""The surrogate model: a Gaussian process that predicts how good a configuration is."""
