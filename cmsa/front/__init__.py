"""The cost–value front."""
