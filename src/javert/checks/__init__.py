"""Tests of the assumptions, descriptives and comparison methods."""
