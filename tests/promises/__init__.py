"""The two promises: a release's programs keep working, and what it stored keeps opening.

What is in programs/ and released/ is a record of a release. Add to it, but never change it to
make a test pass.
"""
