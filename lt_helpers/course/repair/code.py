"""Read a student's Python without running it, syntax errors and IPython's magics included."""

import ast
import builtins
import re
import textwrap
import warnings
from functools import lru_cache

MAGIC = re.compile(r"^([ \t]*)(?:%{1,2}[A-Za-z]|![A-Za-z]).*$", re.MULTILINE)
DEFINITION = re.compile(r"^(?:async +)?def +(\w+) *\(", re.MULTILINE)
CONTINUES = re.compile(r"[\s)\]}]|$|(?:else|elif|except|finally)\b")
FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
LONGEST_PARSED = 200_000  # characters; a syntax tree takes a hundred times the text's memory


@lru_cache(maxsize=256)
def parse(source: str) -> ast.Module | None:
    """The syntax tree of a cell, with its line numbers, or None if it is not Python."""
    if len(source) > LONGEST_PARSED:
        return None
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for text in (source, MAGIC.sub(r"\1pass", textwrap.dedent(source))):
            try:
                return ast.parse(text)
            except (SyntaxError, ValueError, RecursionError, MemoryError):
                continue
    return None


def has_code(source: str) -> bool:
    """Whether there is more than comments."""
    return any(line.strip() and not line.lstrip().startswith("#") for line in source.split("\n"))


def statements(source: str) -> list[str]:
    """The top-level statements, each with the comments above it. Joined, they are the source."""
    lines = source.split("\n")
    if tree := parse(source):
        ends = sorted({node.end_lineno or node.lineno for node in tree.body})
    else:
        ends, last = [], 0
        for number, line in enumerate(lines, 1):
            if has_code(line):
                if last and not CONTINUES.match(line) and not lines[last - 1].startswith("@"):
                    ends.append(last)
                last = number
        ends.append(last)
    cuts = [0, *ends[:-1], len(lines)]
    return ["\n".join(lines[start:end]) for start, end in zip(cuts, cuts[1:], strict=False)]


def bare(source: str) -> str:
    """The code without comment lines and spacing, for comparing."""
    return "".join("".join(line.split()) for line in source.split("\n") if has_code(line))


def functions(source: str) -> list[str]:
    """The names of the functions defined at the top level."""
    if tree := parse(source):
        return [node.name for node in tree.body if isinstance(node, FUNCTIONS)]
    return DEFINITION.findall(textwrap.dedent(source))


def is_stub(source: str, name: str) -> bool:
    """Whether the last definition of ``name`` does nothing but say that it is not written yet."""
    tree = parse(source)
    found = [n for n in tree.body if isinstance(n, FUNCTIONS) and n.name == name] if tree else []
    return bool(found) and all(map(_is_placeholder, found[-1].body))


def _is_placeholder(node: ast.stmt) -> bool:
    if isinstance(node, ast.Raise):
        raised = node.exc.func if isinstance(node.exc, ast.Call) else node.exc
        return isinstance(raised, ast.Name) and raised.id == "NotImplementedError"
    is_constant = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    return is_constant or isinstance(node, ast.Pass)


def ends_in_return(source: str) -> bool:
    """Whether the source ends with a function that is visibly complete."""
    tree = parse(source)
    last = tree.body[-1] if tree and tree.body else None
    return isinstance(last, FUNCTIONS) and isinstance(last.body[-1], ast.Return)


def binds(source: str) -> set[str]:
    """The global names that the code sets."""
    tree = parse(source)
    names: set[str] = set()
    waiting: list[ast.AST] = list(tree.body) if tree else []
    while waiting:
        node = waiting.pop()
        if isinstance(node, (*FUNCTIONS, ast.ClassDef)):
            names.add(node.name)
        elif isinstance(node, ast.alias):
            names.add((node.asname or node.name).partition(".")[0])
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
        elif not isinstance(node, (ast.Lambda, ast.comprehension)):
            waiting.extend(ast.iter_child_nodes(node))
    return names


def needs(source: str) -> set[str]:
    """The names that the code reads and sets nowhere itself."""
    tree = parse(source)
    read: set[str] = set()
    own = binds(source) | set(dir(builtins))
    for node in ast.walk(tree) if tree else ():
        if isinstance(node, ast.Name):
            (read if isinstance(node.ctx, ast.Load) else own).add(node.id)
        elif isinstance(node, ast.arg):
            own.add(node.arg)
        elif isinstance(node, ast.alias):
            own.add((node.asname or node.name).partition(".")[0])
        elif isinstance(node, (*FUNCTIONS, ast.ClassDef)):
            own.add(node.name)
    return read - own


def unfenced(text: str) -> str:
    """The code in a Markdown cell: that of its fenced blocks, or else all of it."""
    blocks = re.findall(r"^```[\w ]*\n(.*?)\n```", text, re.MULTILINE | re.DOTALL)
    return "\n\n".join(blocks) or text
