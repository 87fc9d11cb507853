"""The script that fetches the public data, on mirrors that are local folders."""

import configparser
import hashlib
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).parent
CONTENTS = {"first.txt": b"1 2 3\n", "second.bin": bytes(range(256))}


class Fetch(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.mirror = Path(scratch.name) / "mirror"
        self.folder = Path(scratch.name) / "new" / "data"
        self.manifest = Path(scratch.name) / "manifest.ini"
        self.mirror.mkdir()
        sections = []
        for name, content in CONTENTS.items():
            (self.mirror / f"old-{name}").write_bytes(content)
            checksum = hashlib.sha256(content).hexdigest()
            sections.append(f"[{name}]\norigin = old-{name}\nsha256 = {checksum}\n")
        self.manifest.write_text("".join(sections))

    def fetch(self):
        options = ["--mirror", self.mirror.as_uri(), "--manifest", self.manifest]
        command = [sys.executable, HERE / "fetch.py", self.folder, *options]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    def held(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir()}

    def test_it_fetches_only_what_is_missing_or_damaged(self):
        self.assertEqual(self.fetch().returncode, 0)
        self.assertEqual(self.held(), CONTENTS)
        (self.mirror / "old-first.txt").unlink()
        (self.folder / "second.bin").write_bytes(b"cut short")
        self.assertEqual(self.fetch().returncode, 0)
        self.assertEqual(self.held(), CONTENTS)

    def test_a_changed_file_is_not_kept(self):
        (self.mirror / "old-first.txt").write_bytes(b"1 2 4\n")
        result = self.fetch()
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stderr, "first.txt: .* has the checksum")
        self.assertEqual(list(self.held()), ["second.bin"])

    def test_a_missing_file_is_named(self):
        (self.mirror / "old-first.txt").unlink()
        result = self.fetch()
        self.assertEqual(result.returncode, 1)
        self.assertIn("first.txt: cannot get it", result.stderr)
        self.assertEqual(list(self.held()), ["second.bin"])

    @unittest.skipUnless(os.environ.get("IRF_REFERENCE_DATA"), "IRF_REFERENCE_DATA is not set")
    def test_the_manifest_describes_the_data(self):
        self.manifest = HERE / "manifest.ini"
        manifest = configparser.ConfigParser(interpolation=None)
        manifest.read(self.manifest)
        for name in manifest.sections():
            self.assertTrue(manifest[name]["credit"] and manifest[name]["licence"])
            origin = self.mirror / manifest[name]["origin"]
            origin.parent.mkdir(parents=True, exist_ok=True)
            origin.symlink_to(Path(os.environ["IRF_REFERENCE_DATA"], name).resolve())
        result = self.fetch()
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(set(self.held()), set(manifest.sections()))


if __name__ == "__main__":
    unittest.main(verbosity=2)
