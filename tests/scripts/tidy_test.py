"""Neither the cache of clang-tidy's passes nor its batches hide or invent a finding."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / "scripts/tidy.py"
SETTINGS = "{Checks: '-*,%s', WarningsAsErrors: '*', HeaderFilterRegex: '.*'}"
GUARDED_FAULT = "#ifdef FAULT\nint* pointer = 0;\n#endif\n"


class Tidy(unittest.TestCase):
    def setUp(self) -> None:
        self.scratch = Path(tempfile.mkdtemp()).resolve()
        self.addCleanup(shutil.rmtree, self.scratch)
        self.clone("first")
        self.assertIn("1 of 1 files", self.tidy("a.cpp").stdout)

    def clone(self, name: str) -> None:
        self.root = self.scratch / name
        (self.root / "include").mkdir(parents=True)
        (self.root / ".clang-tidy").write_text(SETTINGS % "modernize-use-nullptr")
        (self.root / "include/a.h").write_text(GUARDED_FAULT)
        (self.root / "a.cpp").write_text('#include "a.h"\ntypedef int Number;\n')
        for letter in "bcde":
            (self.root / f"{letter}.cpp").touch()
        self.set_flags("")

    def set_flags(self, flags: str) -> None:
        command = f"c++ -I{self.root}/include {flags}"
        entries = [{"file": f"{self.root}/{name}.cpp", "command": command} for name in "abcde"]
        (self.root / "compile_commands.json").write_text(json.dumps(entries))

    def tidy(self, *names: str) -> "subprocess.CompletedProcess[str]":
        environment = {**os.environ, "XDG_CACHE_HOME": str(self.scratch / "cache")}
        return subprocess.run([sys.executable, SCRIPT, ".", *names], cwd=self.root,
                              env=environment, capture_output=True, text=True)

    def assert_finds(self, check: str) -> None:
        for name in ("a.cpp", "a.cpp", "include/a.h"):
            result = self.tidy(name)
            self.assertEqual(result.returncode, 1)
            self.assertIn(check, result.stdout)

    def test_a_pass_serves_another_clone_until_a_header_changes(self) -> None:
        self.clone("second")
        result = self.tidy("a.cpp")
        self.assertEqual(result.returncode, 0)
        self.assertIn("0 of 1 files", result.stdout)
        (self.root / "include/a.h").write_text("#define FAULT\n" + GUARDED_FAULT)
        self.assert_finds("modernize-use-nullptr")

    def test_a_new_flag_is_seen(self) -> None:
        self.set_flags("-DFAULT")
        self.assert_finds("modernize-use-nullptr")

    def test_a_source_that_is_yet_to_be_generated_is_passed_over(self) -> None:
        (self.root / "e.cpp").unlink()
        self.set_flags("-DFAULT")
        self.assert_finds("modernize-use-nullptr")

    def test_a_new_check_is_seen(self) -> None:
        (self.root / ".clang-tidy").write_text(SETTINGS % "modernize-use-using")
        self.assert_finds("modernize-use-using")

    def test_a_batch_reports_the_faulty_file_alone(self) -> None:
        for name in ("b.cpp", "c.cpp"):
            (self.root / name).write_text("static int clash;\nnamespace {\nint twin;\n}\n")
        self.assertEqual(self.tidy("b.cpp", "c.cpp").returncode, 0)
        (self.root / "d.cpp").write_text("int clean;\n")
        (self.root / "e.cpp").write_text("namespace {\nint* pointer = 0;\n}\n")
        result = self.tidy("d.cpp", "e.cpp")
        self.assertEqual(result.returncode, 1)
        self.assertIn(f"{self.root}/e.cpp:2:", result.stdout)
        self.assertIn("0 of 1 files", self.tidy("d.cpp").stdout)

    def test_a_batch_reports_a_faulty_header(self) -> None:
        (self.root / "b.cpp").write_text("int clean;\n")
        (self.root / "c.cpp").write_text('#define FAULT\n#include "a.h"\n')
        result = self.tidy("b.cpp", "c.cpp")
        self.assertEqual(result.returncode, 1)
        self.assertIn("include/a.h:2:", result.stdout)


if __name__ == "__main__":
    if shutil.which("clang-tidy-19") is None:
        print("Skipped: clang-tidy-19 is not installed")
        sys.exit(77)
    unittest.main()
