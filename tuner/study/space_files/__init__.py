"""irace's parameter files and SMAC's PCS files, read as spaces."""
