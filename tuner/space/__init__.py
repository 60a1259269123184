"""Parameter types, and spaces of them with conditions and forbidden combinations."""
