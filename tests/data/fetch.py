#!/usr/bin/env python3
"""Download the public data of the tests into a folder, and check every file's SHA-256.

A file that is already there and right is left alone, so a second run only checks.
"""

import argparse
import configparser
import hashlib
import http.client
import sys
import urllib.request
from pathlib import Path

GITHUB = "https://raw.githubusercontent.com"
TIMEOUT_SECONDS = 60


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def fetch(path: Path, url: str, expected: str) -> str | None:
    """Return what went wrong, if anything. Only a whole and right file gets the name."""
    try:
        if path.is_file() and checksum(path.read_bytes()) == expected:
            return None
        with urllib.request.urlopen(url, timeout=TIMEOUT_SECONDS) as response:
            content = response.read()
        if checksum(content) != expected:
            return f"{url} has the checksum {checksum(content)}, not {expected}"
        partial = path.with_name(path.name + ".partial")
        partial.write_bytes(content)
        partial.replace(path)
    except (OSError, ValueError, http.client.HTTPException) as error:
        return f"cannot get it from {url}: {error}"
    print(f"fetched {path.name}")
    return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--mirror", default=GITHUB, help="the URL that each origin is added to")
    parser.add_argument("--manifest", type=Path, default=Path(__file__).with_name("manifest.ini"))
    arguments = parser.parse_args()

    manifest = configparser.ConfigParser(interpolation=None)
    try:
        manifest.read_string(arguments.manifest.read_text(encoding="utf-8"))
        arguments.folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        sys.exit(str(error))
    names = manifest.sections()
    faults = []
    for name in names:
        url = f"{arguments.mirror.rstrip('/')}/{manifest[name]['origin']}"
        if fault := fetch(arguments.folder / name, url, manifest[name]["sha256"]):
            faults.append(f"{name}: {fault}")
    print(f"{len(names) - len(faults)} of {len(names)} files are right in {arguments.folder}")
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
