"""The peers' side of the benchmark: one job in a process of its own.

It runs in the peers' virtual environment, in a case's folder. The job is a JSON object in the first
argument, and the answer is one on standard output.
"""

import json
import sys
from importlib import import_module

import arrays
from arrays import Job
from peer_fits import FITS
from records import Case


def run(case: Case, job: Job) -> Job:
    """A fit returns its coefficients, or None if it has scored itself, beside its answer."""
    module, _, name = job["job"].rpartition(":")
    function = getattr(import_module(module), name) if module else FITS[name]
    result = function(case, job)
    if isinstance(result, dict):
        return result
    if result[0] is not None:
        arrays.store("coefficients", case, result[0])
    return dict(result[1])


if __name__ == "__main__":
    request = json.loads(sys.argv[1])
    print(json.dumps(run(Case(**request["case"]), request)))
