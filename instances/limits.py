"""The largest instances that we take."""

MAX_COUNT = 5_000_000  # requirements, customers or pairs
MAX_REQUESTS = 50_000_000

# Of all costs, and of all weights. It leaves 64-bit flows room for a fractional price.
MAX_TOTAL = 10**12
