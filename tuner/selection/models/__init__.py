"""The families of selector model, and what they are fitted on."""
