"""Finds what a design's text may mean other than what it is read as, in either format, and raises it as doubts."""
