// One pass through a line, cut into the stages between which the whole beam must be seen.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "solvers/beam/elements/element.h"

namespace weft::beam {

/// Where the moments are recorded. The order is that of the key's words.
enum class Record : std::uint8_t { none, passes, elements, slices };

/// Of one pass.
inline constexpr double most_slices = 1e6;

struct Plan {
  bool kicks = false;  ///< Whether there is space charge.
  int order = 2;
  double step = std::numeric_limits<double>::infinity();
  Record record = Record::none;
  bool reference_follows = true;
  bool freezes_energy = false;  ///< Leaves out all that changes pt.
  bool has_apertures = true;
  double pipe_width = 0, pipe_height = 0;

  bool operator==(const Plan&) const = default;
};

/// Maps that each block goes through on its own, and what then happens to the whole beam. Positions
/// count from the start of the line, and elements from 1.
struct Stage {
  struct Step {
    Map map;
    double position;
    std::uint32_t element;
  };
  struct Gain {
    double position, energy;
  };

  /// Takes a block through the maps, in a pass that starts at this position.
  void run(Passage& passage, double start) const;

  std::vector<Step> steps{};
  std::vector<Gain> gains{};  ///< Of the reference.
  bool calls_host = false;
  double kick_length = 0;
  bool records = false;
  bool ends_element = false;
  double position = 0;
  std::uint32_t element = 0;
};

/// Elements describe themselves to it, and it slices them.
class Course {
 public:
  using Advance = std::function<void(double length)>;

  /// The line must outlive the stages.
  static std::vector<Stage> through(const BeamLine& line, const Plan& plan);
  /// Only lets the element refuse its values.
  static void try_out(const Element& element);

  const Plan& plan() const { return plan_; }
  double line_length() const { return line_length_; }

  void add(Map map);
  /// A field with a length. `advance` adds the maps for a part of it, which may be negative.
  void body(double length, const Advance& advance);
  void drift(double length);

  /// Within a body: advances in equal steps, and perturbs at the two Gauss points of each.
  void gauss_steps(double length, double longest_step, const Advance& advance,
                   const std::function<void(double weight, bool is_second)>& perturb);

  /// Turns the element's maps beyond its tilt. Its aperture stays.
  void tilt_by(double angle) { tilt_ += angle; }
  /// Says that the last map has added this energy, in eV, to the reference.
  void accelerate(double energy);

 private:
  Course(const Plan& plan, double line_length) : plan_(plan), line_length_(line_length) {}

  void add_element(const Element& element);
  void add_host_map(double length);
  void add_in_frame(Map map, double tilt);
  void turn_to(double tilt);
  void test_apertures();
  Aperture pipe() const;
  Stage& end_stage();

  Plan plan_;
  double line_length_;
  std::vector<Stage> stages_;
  Stage stage_;
  const Element* element_ = nullptr;
  std::uint32_t number_ = 1;
  double position_ = 0;
  double tilt_ = 0;   ///< Of the element's maps.
  double frame_ = 0;  ///< The tilt that the particles have.
  bool tested_ = true;
};

}  // namespace weft::beam
