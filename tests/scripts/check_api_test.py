"""The check of the released API passes additions, and names whatever is gone or has changed."""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / "scripts/check_api.py"
PUMP, INLINE = "capi/include/weft/pump.h", "capi/include/weft_mpi.h"
MODULE, PART = "fortran/weft.f90", "fortran/weft_pump_m.f90"
KEYS, BASELINE = "docs/keys.md", "capi/released.txt"

FILES = {
    PUMP: """enum { WEFT_OK = 0, WEFT_DRY = 1 };
typedef struct weft_pump_s* weft_pump;
typedef int (*weft_rate_callback)(void* user, double time);
/** Runs it. */
int weft_pump_run(weft_pump pump, int64_t n, const double* x, const double y[3]);
int weft_pump_stop(weft_pump pump);
""",
    INLINE: "static inline int weft_pump_start(MPI_Comm ranks) {\n  return 0;\n}",
    MODULE: "module weft\n  use weft_pump_m, only: weft_pump_run, &\n    weft_rate\nend module",
    PART: """module weft_pump_m
  interface weft_pump_run
    module procedure run_pos, run_x
  end interface weft_pump_run
  abstract interface
    integer(c_int) function weft_rate(time)
      real(c_double), intent(in) :: time
    end function weft_rate
  end interface
contains
  subroutine run_pos(pos, turns, &
    stat)
    real(c_double), intent(in), target :: pos(:, :), turns(:)
    class(*), intent(inout), optional :: stat
    integer :: spare
  end subroutine run_pos
  subroutine run_x(x)
    real(c_double), intent(in) :: x(:)
  end subroutine run_x
end module weft_pump_m
""",
    KEYS: """# Keys
## pump
| Key | Type | Default | Values | Unit | Meaning |
|---|---|---|---|---|---|
| `speed` | real | 1e-06 | 0 to 1 | m/s | How fast. |
| `method` | string | gear | `gear`, `screw` |  | How. |
| `lift` | real | 0 | 0 or more |  | How far. Ranks may differ. |
| `time` | real | 0 |  |  | When. |
| `label` | string |  |  |  | What. |

Measures: `flow`,
`seconds_run`.
""",
    BASELINE: "",
}

HARMLESS = [
    (PUMP, "Runs it.", "Starts it."),
    (PUMP, "WEFT_DRY = 1", "WEFT_DRY = 1, WEFT_HOT = 2"),
    (PUMP, "int weft_pump_stop(", "int weft_pump_rest(weft_pump pump);\nint\nweft_pump_stop("),
    (KEYS, "`screw`", "`screw`, `vane`"),
    (KEYS, "How fast. |", "The speed. |\n| `head` | real | 0 |  | m | How high. |"),
    (KEYS, "0 to 1", "-1 or more"),
    (KEYS, "`flow`,", "`flow`, `power`,"),
    (PART, "integer :: spare", "real :: other"),
    (PART, "intent(in), target ::", "intent(in) ::"),
]

HARMFUL = [
    (PUMP, "int weft_pump_stop(weft_pump pump);", "", "call weft_pump_stop is gone"),
    (PUMP, "int64_t n", "int n", "call weft_pump_run has changed"),
    (PUMP, "const double* x", "double* x", "call weft_pump_run has changed"),
    (PUMP, "x, const double y[3]", "y, const double x[3]", "external weftf_pump_run has changed"),
    (PUMP, "double time", "int step", "callback weft_rate_callback has changed"),
    (PUMP, "WEFT_DRY = 1", "WEFT_DRY = 2", "constant WEFT_DRY has changed\n  from 1\n  to   2"),
    (KEYS, "`speed`", "`rate`", "key pump.speed is gone"),
    (KEYS, "1e-06", "1e-07", "key pump.speed has changed"),
    (KEYS, "| real", "| integer", "key pump.speed has changed"),
    (KEYS, ", `screw`", "", "word pump.method = screw is gone"),
    (KEYS, "## pump", "## valve", "key pump.method is gone"),
    (PUMP, "y[3]", "y[4]", "call weft_pump_run has changed"),
    (INLINE, "MPI_Comm", "int", "inline weft_pump_start has changed"),
    (KEYS, "0 to 1", "0 to 0.5", "range pump.speed has changed"),
    (KEYS, "0 or more", "1e-09 or more", "range pump.lift has changed"),
    (KEYS, "|  |  | When", "| up to 9 |  | When", "range pump.time has changed"),
    (KEYS, "|  |  | What", "| `new` |  | What", "free text pump.label is gone"),
    (KEYS, "m/s", "km/h", "key pump.speed has changed"),
    (KEYS, " Ranks may differ.", "", "each rank's own pump.lift is gone"),
    (KEYS, "`seconds_run`", "`seconds_work`", "measure pump.seconds_run is gone"),
    (MODULE, ", &\n    weft_rate", "", "module weft_rate as weft_pump_m.weft_rate is gone"),
    (PART, "run_pos, run_x", "run_pos", "weft_pump_m.run_x is gone"),
    (PART, "turns", "cycles", "weft_pump_m.run_pos has changed"),
    (PART, "(pos, turns,", "(turns, pos,", "weft_pump_m.run_pos has changed"),
    (PART, ", optional", "", "weft_pump_m.run_pos has changed"),
    (PART, "x(:)", "x(:, :)", "weft_pump_m.run_x has changed"),
    (PART, "integer(c_int) function", "logical function", "weft_pump_m.weft_rate has changed"),
]


class CheckApi(unittest.TestCase):
    def setUp(self) -> None:
        self.root = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.root)
        for name, text in FILES.items():
            (self.root / name).parent.mkdir(parents=True, exist_ok=True)
            (self.root / name).write_text(text)
        self.expect(0, " 0 more are not released", "--add")

    def expect(self, status: int, words: str, *arguments: str) -> None:
        result = subprocess.run([sys.executable, SCRIPT, "--root", self.root, *arguments],
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        self.assertEqual(result.returncode, status, result.stdout)
        self.assertIn(words, result.stdout)

    def expect_after(self, edit: tuple[str, ...], status: int, words: str, *flags: str) -> None:
        name, old, new = edit
        self.assertIn(old, FILES[name])
        (self.root / name).write_text(FILES[name].replace(old, new))
        with self.subTest(edit):
            self.expect(status, words, *flags)
        (self.root / name).write_text(FILES[name])

    def test_additions_pass(self) -> None:
        for edit in HARMLESS:
            self.expect_after(edit, 0, "are kept")

    def test_removals_and_changes_are_named(self) -> None:
        for edit in HARMFUL:
            self.expect_after(edit[:3], 1, edit[3])

    def test_a_wider_range_that_is_released_must_stay(self) -> None:
        self.expect_after((KEYS, "0 to 1", "0 to 2"), 0, " 0 more", "--add")
        self.expect(1, "range pump.speed has changed")

    def test_adding_cannot_hide_a_change(self) -> None:
        before = (self.root / BASELINE).read_text()
        self.expect_after(HARMFUL[0][:3], 1, "is gone", "--add")
        self.assertEqual((self.root / BASELINE).read_text(), before)

    def test_a_lost_baseline_fails(self) -> None:
        (self.root / BASELINE).write_text("")
        self.expect(1, "released.txt is empty")
        (self.root / BASELINE).unlink()
        self.expect(1, "released.txt")

    def library_of(self, *names: str) -> str:
        library = str(self.root / "libpump.so")
        source = "".join(f"void {name}(void) {{}}" for name in names)
        subprocess.run([os.environ.get("CC", "cc"), "-shared", "-xc", "-", "-o", library],
                       input=source, text=True, check=True)
        return library

    def test_a_library_must_export_every_call_and_no_more(self) -> None:
        calls = ["weft_pump_run", "weft_pump_stop"]
        self.expect(0, "kept", "--library", self.library_of(*calls))
        self.expect(1, "not export weft_pump_stop", "--library", self.library_of(calls[0]))
        self.expect(1, "exports leak", "--library", self.library_of(*calls, "leak"))

    def test_the_fortran_library_must_export_every_external(self) -> None:
        names = ["hpf_map", "hpf_count", "hpf_to_local", "hpf_to_global", "pump_run", "pump_stop"]
        symbols = [f"weftf_{name}_" for name in names]
        self.expect(0, "kept", "--fortran-library", self.library_of(*symbols))
        self.expect(1, "not export weftf_pump_stop", "--fortran-library",
                    self.library_of(*symbols[:-1]))


if __name__ == "__main__":
    unittest.main()
