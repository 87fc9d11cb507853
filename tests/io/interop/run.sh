#!/bin/sh
# Usage: run.sh FOLDER. Installs the pinned packages in FOLDER, once, and runs the suite with them.
set -eu
here=$(dirname "$0")
if ! cmp -s "$here/requirements.txt" "$1/requirements.txt"; then
    python3 -m venv "$1"
    "$1/bin/pip" --quiet --disable-pip-version-check install --requirement "$here/requirements.txt"
    cp "$here/requirements.txt" "$1/"
fi
exec "$1/bin/python" -B "$here/test_interop.py" --verbose
