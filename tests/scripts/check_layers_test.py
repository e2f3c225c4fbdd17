"""The layer check passes what is allowed, and names the file and line of what is not."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / "scripts/check_layers.py"

EMPTY_FILES = [
    "lib/base/a.h", "lib/parallel/a.h", "lib/parallel/metis.h", "lib/io/a.h", "lib/grid/a.h",
    "lib/tree/a.h", "lib/solvers/nbody/a.h", "lib/solvers/flow/a.h", "capi/call.h",
    "capi/include/weft.h",
]

ALLOWED = {
    "lib/base/threads.cpp": "#include <omp.h>\n#pragma omp parallel",
    "lib/parallel/b.cpp": '#include <mpi.h>\n#include "base/a.h"\nMPI_Barrier(ranks);',
    "lib/parallel/metis_mapper.cpp": "METIS_PartGraphKway();",
    "lib/io/b.cpp": "#include <mpi.h>\nH5Pset_fapl_mpio(list, MPI_Comm_f2c(h), MPI_INFO_NULL);",
    "lib/grid/b.cpp": "#include <fftw3.h>\nfftw_execute(plan);",
    "lib/tree/b.cpp": '#include "a.h"\n#include "parallel/metis.h"\n#pragma omp simd',
    "lib/tree/c.cpp": '// MPI_Init\n/* H5Fopen\nfftw_plan */ f("MPI_Init", R"(" H5Fopen)");',
    "lib/solvers/nbody/b.cpp": '#include "solvers/nbody/a.h"\n#include "tree/a.h"',
    "capi/b.cpp": '#include "solvers/flow/a.h"\n#include "weft.h"',
    "capi/include/weft_mpi.h": "#include <mpi.h>\nMPI_Initialized(&flag);",
}

FORBIDDEN = [
    ("lib/base/b.h", '#include "parallel/a.h"', "lib/parallel, which lies above"),
    ("lib/io/b.h", "#  include <tree/a.h>", "lib/tree, which lies above"),
    ("lib/tree/b.h", '#include "grid/a.h"', "lib/grid, which lies beside"),
    ("lib/tree/b.h", '#include "../grid/a.h"', "lib/grid, which lies beside"),
    ("lib/solvers/flow/b.h", '#include "solvers/nbody/a.h"', "nbody, which lies beside"),
    ("lib/tree/b.h", "#include <weft.h>", "lib knows nothing of capi/include/weft.h"),
    ("lib/tree/b.h", '#include "../../capi/call.h"', "lib knows nothing of capi/call.h"),
    ("lib/tree/b.h", "#include <mpi.h>", "calls MPI"),
    ("lib/io/b.h", "f(1'000); MPI_Barrier(ranks); f(2'000);", "MPI_Barrier"),
    ("capi/b.cpp", "f('\"'); MPI_Comm_f2c(handle); f(\"\");", "calls MPI"),
    ("lib/solvers/nbody/b.cpp", "H5Fopen();", "calls HDF5"),
    ("lib/solvers/flow/b.cpp", "#include <fftw3.h>", "calls FFTW"),
    ("lib/parallel/orb.cpp", "METIS_PartGraphKway();", "calls METIS"),
    ("lib/tree/b.cpp", "#pragma omp parallel for", "uses OpenMP"),
]


def check(files: dict[str, str]) -> "subprocess.CompletedProcess[str]":
    with tempfile.TemporaryDirectory() as root:
        for name, text in {**dict.fromkeys(EMPTY_FILES, ""), **files}.items():
            (Path(root) / name).parent.mkdir(parents=True, exist_ok=True)
            (Path(root) / name).write_text(text, encoding="utf-8")
        return subprocess.run([sys.executable, SCRIPT, root], capture_output=True, text=True)


class LayerCheck(unittest.TestCase):
    def test_passes_what_is_allowed(self) -> None:
        result = check(ALLOWED)
        self.assertEqual((result.returncode, result.stderr), (0, ""))

    def test_names_each_violation(self) -> None:
        for name, line, cause in FORBIDDEN:
            with self.subTest(line):
                result = check({name: f"/* Two\nlines. */\n{line}\n"})
                self.assertEqual(result.returncode, 1)
                self.assertIn(f"{name}:3: ", result.stderr)
                self.assertIn(cause, result.stderr)

    def test_refuses_a_file_outside_the_layers(self) -> None:
        for name in ("lib/other/b.h", "lib/b.h", "lib/solvers/b.h"):
            self.assertIn(f"{name}:1: it is in no layer", check({name: ""}).stderr)


if __name__ == "__main__":
    unittest.main()
