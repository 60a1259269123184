"""Where candidates come from: Optuna samplers, of which one is ours."""
