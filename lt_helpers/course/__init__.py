"""Notebooks as files: build, hand out, collect, repair, run, mark and return them."""
