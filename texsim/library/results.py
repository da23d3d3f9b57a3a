"""`texsim.Results`."""

import copy
from typing import Any

from texsim.measures.summary import Summary
from texsim.report.frames import results_frame
from texsim.report.notebook import results_html
from texsim.report.table import results_table
from texsim.scenario.site import Site


class Results:
    """What `run` returns. Printing it gives the table that `texsim run` shows."""

    def __init__(self, site: Site, contents: Summary) -> None:
        self._site = site
        self._contents = contents

    def to_dict(self) -> dict[str, Any]:
        """The contents of results.json, as a copy that the caller may change."""
        return copy.deepcopy(self._contents)

    def to_frame(self, section: str = "movements") -> Any:
        """A pandas data frame of one section of results.json, with a row for each of its entries.
        Each measure's mean is a column, and the half-width of its interval one ending in _ci95."""
        return results_frame(self._contents, section)

    def _repr_html_(self) -> str:
        return results_html(self._site, self._contents)

    def __str__(self) -> str:
        return results_table(self._site, self._contents)

    def __repr__(self) -> str:
        runs, seed = self._contents["runs"], self._contents["seed"]
        return f"<Results of {self._site.name!r}: runs={runs}, seed={seed}>"
