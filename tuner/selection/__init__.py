"""Algorithm selection: choosing a method from features. It knows only features and scores."""
