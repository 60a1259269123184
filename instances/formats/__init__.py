"""The instances' file formats: Xuan's, set-union knapsack and backlogs."""
