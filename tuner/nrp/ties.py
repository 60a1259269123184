"""When two methods count as equally good."""

TIE = 1e-4  # values within 0.01 % tie
