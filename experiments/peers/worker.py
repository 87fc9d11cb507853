"""The peers' side of the benchmark: one job in a process of its own.

It runs in the peers' virtual environment, in a case's folder. The job is a JSON object in the first
argument, and the answer is one on standard output.
"""

import json
import sys

import arrays
from arrays import Job
from peer_fits import FITS
from records import Case


def run(case: Case, job: Job) -> Job:
    if job["job"] in FITS:
        coefficients, answer = FITS[job["job"]](case, job)
        arrays.store("coefficients", case, coefficients)
        return answer
    import inputs

    jobs = {"inputs": inputs.make, "score": inputs.score, "keep-solution": inputs.keep_solution}
    return jobs[job["job"]](case, job)


if __name__ == "__main__":
    request = json.loads(sys.argv[1])
    print(json.dumps(run(Case(**request["case"]), request)))
