"""From results to what people read: CSV files, feedback pages, the report and a platform's sheet.

``out`` is the course folder throughout.

- ``write_tables(out, results)`` writes grades.csv and scores.csv.
- ``write_feedback(out, result)`` writes one page, and returns ``out / feedback_path(result)``. It
  alone needs a mark's answer and figures, so those can be dropped once it is written. Call it for
  a result that needs attention too, so that no stale page remains.
- ``write_report(out, results, set_aside=())`` writes report.html and returns its path.
- ``check_sheet(path, submissions)``, before grading, raises LabsError if the sheet cannot be
  filled in for these submissions.
- ``fill_sheet(path, results, out)`` writes a filled-in copy. It returns a ``FilledSheet``: its
  ``path``, how many grades were ``filled``, and ``notes``, plain sentences for the instructor.

Pass each submission's own ``student`` on to its result: sheets match on its ``platform_id``.
"""

from lt_helpers.course.returns.feedback import feedback_path, write_feedback
from lt_helpers.course.returns.report import write_report
from lt_helpers.course.returns.sheets import FilledSheet, check_sheet, fill_sheet
from lt_helpers.course.returns.tables import write_tables

__all__ = [
    "FilledSheet",
    "check_sheet",
    "feedback_path",
    "fill_sheet",
    "write_feedback",
    "write_report",
    "write_tables",
]
