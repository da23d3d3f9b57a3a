"""results.json."""

import json
import re

from texsim.measures.summary import Summary

FORMAT = 1
"""Rises when a key is removed or changes its meaning."""

# A line end inside a JSON string is escaped, so this cannot match a user's text.
_ESTIMATE = re.compile(r'\{\n *("mean": \S+)\n *("sd": \S+)\n *("ci95": \S+)\n *\}')


def as_json(results: Summary) -> str:
    """Strict JSON in ASCII, with each measure on a line of its own so that files diff well."""
    return _ESTIMATE.sub(r"{\1 \2 \3}", json.dumps(results, indent=2, allow_nan=False)) + "\n"
