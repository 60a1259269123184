"""The solvers. Their interface is `tuner.solve`, which keeps their deadlines; nothing here is public."""

__all__: list[str] = []
