"""The probability that a limit state of any rule pack is exceeded, and the factor that keeps it low enough."""
