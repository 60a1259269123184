"""What adaptive capping saves when MiniSat is tuned for speed, beside irace with its capping."""
