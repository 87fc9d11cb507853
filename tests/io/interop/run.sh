#!/bin/sh
# Usage: run.sh [options of unittest, such as -k PATTERN]
# Runs every test_*.py of this folder. The pinned packages are installed once, in build-interop at
# the top of the source, which all build folders share. IRF_INTEROP_PYTHON names a Python to use
# instead, which already has them.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
packages=$here/../../../build-interop
if [ -z "${IRF_INTEROP_PYTHON:-}" ] && ! cmp -s "$here/requirements.txt" "$packages/requirements.txt"; then
    python3 -m venv "$packages"
    "$packages/bin/pip" --quiet --disable-pip-version-check install --no-compile \
        --requirement "$here/requirements.txt"
    cp "$here/requirements.txt" "$packages/"
fi
export PYTHONPATH="$here/../../../python"
export PYTHONPYCACHEPREFIX="${PYTHONPYCACHEPREFIX:-$packages/cache}"
exec "${IRF_INTEROP_PYTHON:-$packages/bin/python}" -m unittest discover --verbose \
    --start-directory "$here" --pattern 'test_*.py' "$@"
