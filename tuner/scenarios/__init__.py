"""irace's and SMAC's scenario files, read as tuning studies, and the runners that they name."""
