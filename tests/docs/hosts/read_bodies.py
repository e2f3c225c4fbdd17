"""The manual's Python, on the file that bodies.f90 writes."""

import sys
from pathlib import Path

import h5py

names = {"h5py": h5py}
exec((Path(sys.argv[1]) / "output-files/vtkhdf.inc").read_text(encoding="utf-8"), names)
sys.exit(names["discs"].shape != (1, 3))
