"""results.json."""

import json
import re

from texsim.measures.summary import Summary

FORMAT = 1
"""Rises when a key is removed or changes its meaning."""

# A line end inside a JSON string is escaped, so this cannot match a user's text.
_ESTIMATE = re.compile(r'\{\n *("mean": \S+)\n *("sd": \S+)\n *("ci95": \S+)\n *\}')
_COUNT = re.compile(
    r'\{\n *("mean": \S+)\n *("sd": \S+)\n *("ci95": \S+)\n *("low": \S+)\n *("high": \S+)\n *\}'
)
_PERCENTILES = re.compile(
    r'\{\n *("p5": \S+)\n *("p50": \S+)\n *("p85": \S+)\n *("p95": \S+)\n *\}'
)


def as_json(results: Summary) -> str:
    """Strict JSON in ASCII, with each measure on a line of its own so that files diff well."""
    text = _ESTIMATE.sub(r"{\1 \2 \3}", json.dumps(results, indent=2, allow_nan=False))
    text = _COUNT.sub(r"{\1 \2 \3 \4 \5}", text)
    return _PERCENTILES.sub(r"{\1 \2 \3 \4}", text) + "\n"
