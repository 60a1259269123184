"""A backlog: a CSV file of requirements, ours or Jira's, and perhaps a second one of customers."""
