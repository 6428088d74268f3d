"""Spec in, record out. Each stage first computes, cheaply enough to search with, and then writes up."""
