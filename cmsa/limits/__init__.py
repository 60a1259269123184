"""What ends a run, the clocks that it reads, and what it reports. Light to import."""
