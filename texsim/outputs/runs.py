"""runs.csv: the main measures of each run."""

from collections.abc import Iterator, Sequence

from texsim.measures.catalog import MAIN_MEASURES
from texsim.measures.one_run import RunMeasures
from texsim.measures.spread import PLACES
from texsim.outputs.tables import text_cell


def run_rows(runs: Sequence[RunMeasures]) -> Iterator[str]:
    yield f"run,section,name,{','.join(MAIN_MEASURES)}\n"
    for number, run in enumerate(runs, start=1):
        for (section, *name), own in run.values.items():
            if section in PLACES:
                cells = ("" if own[each] is None else f"{own[each]:.3f}" for each in MAIN_MEASURES)
                yield f"{number},{section},{text_cell(''.join(name))},{','.join(cells)}\n"
