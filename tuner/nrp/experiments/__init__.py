"""Studies whose runs are known beforehand: measurements, and the paper's experiment."""
