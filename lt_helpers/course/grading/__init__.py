"""Grading a class in an nbgrader course folder. docs/instructors.md is the guide.

``pipeline.grade`` is the entry: collect, repair, run, save in the gradebook, publish. The gradebook
is the one record of the marks; the tables and the pages are written from it. ``plugins`` takes
stock nbgrader commands through the same steps.
"""
