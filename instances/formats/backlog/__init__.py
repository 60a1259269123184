"""A backlog: a sheet of requirements, ours or a tracker's, and perhaps a second of customers."""
