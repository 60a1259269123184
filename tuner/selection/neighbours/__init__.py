"""Each method's regret at a query, from the measured cases near it.

A forest says which cases are near, as in Meinshausen's quantile regression forests (2006). Only
growing it needs scikit-learn.
"""
