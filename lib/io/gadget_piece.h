// One file of a GADGET snapshot, in either format. Nothing here is collective.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "io/input_file.h"

namespace weft {

struct GadgetHeader {
  std::vector<std::int64_t> counts;  ///< Of each type in this piece. None is negative.
  std::vector<std::int64_t> totals;  ///< Of each type in all pieces; all 0 if they are not given.
  bool totals_wrap = false;          ///< Whether those hold only the lower 32 bits.
  std::vector<double> masses;        ///< Of each type; 0 where each particle has its own.
  double time = 0;
  double redshift = 0;
  double scale_factor = 0;  ///< If the run is cosmological.
  std::int64_t pieces = 1;
};

/// Where a run of particles goes. Vectors take three values each.
struct GadgetArrays {
  std::span<double> positions, velocities;
  std::span<double> masses;  ///< Empty if the header gives their mass.
  std::span<std::int64_t> ids;
};

/// A file that has been checked to hold as many particles as its header says.
class GadgetPiece {
 public:
  GadgetPiece() = default;
  virtual ~GadgetPiece() = default;
  GadgetPiece(const GadgetPiece&) = delete;
  GadgetPiece& operator=(const GadgetPiece&) = delete;

  virtual const GadgetHeader& header() const = 0;

  /// Fills the arrays with particles of one type, from its `first` in this piece on.
  virtual void read(std::size_t type, std::int64_t first, const GadgetArrays& arrays) const = 0;
};

bool is_gadget_binary(const InputFile& file);
std::unique_ptr<GadgetPiece> open_gadget_binary(const std::string& path);

/// Only for a file in HDF5.
bool is_gadget_hdf5(const std::string& path);
std::unique_ptr<GadgetPiece> open_gadget_hdf5(const std::string& path);

}  // namespace weft
