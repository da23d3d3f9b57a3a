"""The docstrings under the keys of a module's tables."""

import ast
import inspect
import sys
from functools import cache
from itertools import pairwise


@cache
def key_docstrings(module: str) -> dict[str, dict[str, str]]:
    """By class and key. Empty where the source is not installed."""
    try:
        tree = ast.parse(inspect.getsource(sys.modules[module]))
    except (KeyError, OSError, TypeError):
        return {}
    return {
        table.name: {
            key.target.id: inspect.cleandoc(below.value.value)
            for key, below in pairwise(table.body)
            if isinstance(key, ast.AnnAssign) and isinstance(key.target, ast.Name)
            if isinstance(below, ast.Expr) and isinstance(below.value, ast.Constant)
            if isinstance(below.value.value, str)
        }
        for table in tree.body
        if isinstance(table, ast.ClassDef)
    }
