"""The recipe by which Spack 1 builds weft, from a checkout or from CPack's source archive."""

import os

from spack.package import conflicts, depends_on, license, variant, version
from spack_repo.builtin.build_systems.cmake import CMakePackage


class Weft(CMakePackage):  # type: ignore[misc]
    """Distributed solvers behind a C API and Fortran modules."""

    url = f"file://{os.getcwd()}/weft-0.1.0.tar.gz"
    manual_download = True

    license("BSD-3-Clause")

    version("0.1.0")

    variant("shared", default=True, description="Build shared libraries")
    variant("fortran", default=True, description="The Fortran module and the Fortran 77 externals")
    variant("hdf5", default=True, description="Checkpoints, VTKHDF and HDF5 snapshots")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("fortran", type="build", when="+fortran")
    depends_on("cmake@3.22:", type="build")
    depends_on("fmt@9:", type="build")

    depends_on("mpi@3:")
    depends_on("fftw@3.3.9: precision=float,double")
    depends_on("highway@1")
    depends_on("metis@5")
    depends_on("hdf5@1.10: +mpi", when="+hdf5")

    conflicts("%gcc@:11", msg="weft needs the C++20 of GCC 12")

    def cmake_args(self) -> "list[str]":
        mpi = self.spec["mpi"]
        arguments = [
            self.define("BUILD_TESTING", False),
            self.define_from_variant("BUILD_SHARED_LIBS", "shared"),
            self.define_from_variant("WEFT_WITH_FORTRAN", "fortran"),
            self.define_from_variant("WEFT_WITH_HDF5", "hdf5"),
            self.define("MPI_C_COMPILER", mpi.mpicc),
            self.define("FFTW_ROOT", self.spec["fftw"].prefix),
            self.define("METIS_ROOT", self.spec["metis"].prefix),
        ]
        if self.spec.satisfies("+fortran"):
            arguments.append(self.define("MPI_Fortran_COMPILER", mpi.mpifc))
        if self.spec.satisfies("+hdf5"):
            arguments.append(self.define("HDF5_ROOT", self.spec["hdf5"].prefix))
        return arguments
