"""Answers as students write them, a file per lab. The files are read as text, and never imported.

Each answer is one function, under ``@right`` or ``@wrong("the mistake that it must be told of")``.
"""

import ast
from dataclasses import dataclass
from functools import cache
from pathlib import Path


@dataclass(frozen=True)
class Answer:
    exercise: str
    source: str
    mistake: str  # empty for a right answer
    line: int

    def __str__(self):
        return f"{self.exercise}-line{self.line}-{self.mistake or 'right'}".replace(" ", "_")


def right(function):
    return function


def wrong(mistake):
    return right


@cache
def answers_of(lab_name):
    path = Path(__file__).with_name(f"lab{lab_name[:2]}.py")
    text = path.read_text(encoding="utf-8") if path.exists() else ""
    lines, answers = text.splitlines(), []
    for node in ast.parse(text).body:
        if isinstance(node, ast.FunctionDef):
            (mark,) = node.decorator_list
            mistake = mark.args[0].value if isinstance(mark, ast.Call) else ""
            source = "\n".join(lines[node.lineno - 1 : node.end_lineno])
            answers.append(Answer(node.name, source, mistake, node.lineno))
    return answers
