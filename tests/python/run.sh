#!/bin/sh
# Usage: run.sh [options of pytest]
# Tests the package in python/ on the library that IRFSHT_LIBRARY names. It uses the Python that
# ./bootstrap test puts in build-python, or the one that IRF_TEST_PYTHON names.
set -eu
cd "$(dirname "$0")/../.."
python=${IRF_TEST_PYTHON:-$PWD/build-python/bin/python}
if ! command -v "$python" >/dev/null; then
    echo "There is no $python; ./bootstrap test installs it"
    exit 77
fi
export PYTHONPATH="$PWD/python" PYTHONPYCACHEPREFIX="$PWD/build-python/cache"
export HYPOTHESIS_STORAGE_DIRECTORY="$PWD/build-python/hypothesis"
exec "$python" -m pytest -q -rs -p no:cacheprovider "$@"
