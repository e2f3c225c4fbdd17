#include "solvers/contours/contours.h"

#include <numbers>
#include <utility>

#include "base/plural.h"
#include "parallel/gather.h"
#include "parallel/input.h"
#include "solvers/contours/admit.h"
#include "solvers/contours/energy.h"
#include "solvers/contours/midpoint.h"
#include "solvers/contours/surgery.h"

namespace weft {
namespace {

using plane::Point;
using plane::Polygons;

/// Up to this many targets, or twice the nodes, all ranks get all and share them by work. Beyond
/// that they would not fit, and each rank sums at its own.
constexpr std::size_t most_shared_targets = std::size_t{1} << 20;

template <class Term>
double sum_over(const Polygons& polygons, const Term& term) {
  double sum = 0;
  for (std::size_t p = 0; p < polygons.size(); ++p) sum += term(polygons[p], polygons.strengths[p]);
  return sum;
}

double enclosed_area(const Polygons& polygons) {
  return sum_over(polygons,
                  [](auto outline, double) { return std::abs(plane::signed_area(outline)); });
}

}  // namespace

Contours::Contours(std::shared_ptr<Context> context)
    : Object(Keys(kind_name, contours_key_table()),
             Timers({"tree", "upward", "downward", "exchange", "surgery", "redistribute", "read",
                     "write"})),
      context_(std::move(context)) {}

void Contours::step(double dt) {
  require_common(context_->communicator(), "dt", dt);
  const double end = keys().real("time") + dt;
  if (!std::isfinite(end)) fail(Status::bad_argument, "dt is {}, so the time overflows", dt);
  const plane::SumSettings sum = settings();
  const plane::Resolution resolution = checked_resolution();
  const bool redistributes = keys().integer("redistribute") != 0;
  const int threads = context_->threads();

  // A failed step must leave the contours as they were.
  Polygons next = redistributes ? divide_edges(polygons(), resolution.longest) : polygons();
  plane::Advance advance = midpoint_step(team(), next, sum, dt);
  next.nodes = std::move(advance.nodes);
  if (!std::ranges::all_of(next.nodes, plane::is_in_range)) {
    fail(Status::diverged, "dt = {} carries a node beyond {:g}", dt, plane::largest_number);
  }
  const std::int64_t reconnections =
      keys().integer("surgery") != 0 ? apply_surgery(next, resolution.surgery_scale) : 0;
  if (redistributes) {
    const auto timer = timers().time("redistribute");
    next = redistribute(next, resolution, threads);
    plane::require_room(static_cast<double>(next.nodes.size()));
  }

  context_->communicator().agree();
  state_.polygons = std::move(next);
  state_.stepped = polygons().size();
  state_.reconnections += reconnections;
  publish_keys();
  keys().publish("time", end);
  keys().publish("iterations", advance.iterations);
  context_->progress("contours: time {:.6g}, {}, {} nodes", end,
                     counted(polygons().size(), "contour"), polygons().nodes.size());
}

std::int64_t Contours::apply_surgery(Polygons& next, double scale) {
  const auto timer = timers().time("surgery");
  const std::int64_t reconnections = operate(next, scale, context_->threads());
  if (state_.has_resolution || state_.has_surgery_scale) return reconnections;

  // A few long edges give a scale that the user never chose, and that may swallow whole patches.
  const auto refuse = [&](std::string_view victim) {
    fail(Status::bad_state,
         "surgery would remove {} at its default scale of {:.3g}, a twentieth of the longest "
         "element; set \"resolution\" or \"surgery_scale\", or set \"surgery\" to 0",
         victim, scale);
  };
  for (std::size_t p = state_.stepped; p < polygons().size(); ++p) {
    if (plane::is_wide_enough(polygons()[p], scale)) continue;
    refuse(format("contour {}, which has just been added,", p + context_->index_base()));
  }
  if (enclosed_area(next) < enclosed_area(polygons()) / 2) refuse("most of the area");
  return reconnections;
}

plane::Background Contours::background() const {
  const plane::Background smooth{keys().real("gamma"), keys().real("background_radius")};
  if (smooth.exists() && smooth.radius < plane::smallest_size) {
    fail(Status::bad_state, "\"gamma\" is {}, so \"background_radius\" must be set too",
         smooth.gamma);
  }
  return smooth;
}

/// Without its circles, the smooth background would act as a huge vortex that stands still. The
/// host may have added circles of its own, or those of an earlier run.
plane::SumSettings Contours::settings() const {
  const plane::Background smooth = background();
  if (state_.staircase.exists() && smooth != state_.staircase) {
    fail(Status::bad_state,
         "the background was added with \"gamma\" = {} and \"background_radius\" = {}, but they "
         "are now {} and {}; set them back, or start afresh",
         state_.staircase.gamma, state_.staircase.radius, smooth.gamma, smooth.radius);
  }
  if (smooth.exists() && !state_.staircase.exists() && smooth.share_carried_by(polygons()) < 0.5) {
    fail(Status::bad_state,
         "\"gamma\" is {}, but the contours do not carry its background; call "
         "weft_contours_add_background first",
         smooth.gamma);
  }
  return {keys().choice<plane::Method>("method"), keys().real("tolerance"), smooth};
}

plane::Resolution Contours::checked_resolution() const {
  const double longest = keys().real("resolution");
  const double scale = keys().real("surgery_scale");
  const bool redistributes = keys().integer("redistribute") != 0;
  if (polygons().size() == 0 || (!redistributes && keys().integer("surgery") == 0)) {
    return {longest, scale};
  }
  const double size = plane::Rectangle(polygons().nodes).diagonal();
  if (scale > size / 2) {
    fail(Status::bad_argument,
         "\"resolution\" is {} and \"surgery_scale\" {}, but all the contours span only {:.3g}; "
         "check the units",
         longest, scale, size);
  }
  if (!redistributes) return {longest, scale};
  if (scale > longest) {
    fail(Status::bad_argument, "\"surgery_scale\" is {}, but may be at most \"resolution\", {}",
         scale, longest);
  }
  // A circle gets its perimeter over the lesser of the resolution and sqrt(4 scale radius).
  const double nodes = sum_over(polygons(), [&](auto outline, double) {
    const double around = plane::perimeter(outline);
    return std::max(around / longest, std::sqrt(std::numbers::pi * around / (2 * scale)));
  });
  if (nodes > plane::most_nodes) {
    fail(Status::bad_argument,
         "\"resolution\" is {} and \"surgery_scale\" {}, which would make {:.3g} nodes, but there "
         "can be at most {}",
         longest, scale, nodes, plane::most_nodes);
  }
  return {longest, scale};
}

void Contours::set_key(std::string_view name, KeyValue value) {
  keys().set(name, std::move(value));
  const std::string key = normal_word(name);
  if (key == "resolution") state_.has_resolution = keys().real(key) > 0;
  if (key == "surgery_scale") state_.has_surgery_scale = keys().real(key) > 0;
  publish_keys();
}

void Contours::publish_keys() {
  if (!state_.has_resolution) keys().publish("resolution", state_.longest_added);
  if (!state_.has_surgery_scale) keys().publish("surgery_scale", keys().real("resolution") / 20);
  keys().publish("nodes", std::ssize(polygons().nodes));
  keys().publish("contours", std::ssize(polygons().strengths));
  keys().publish("reconnections", state_.reconnections);
}

std::vector<Point> Contours::induced(const std::vector<Point>& targets) {
  plane::require_sound(*context_, targets, "target");
  const Communicator& communicator = context_->communicator();
  const std::vector<std::int64_t> starts = communicator.offsets(std::ssize(targets));
  const std::size_t most = std::max(most_shared_targets, 2 * polygons().nodes.size());
  if (communicator.size() == 1 || std::cmp_greater(starts.back(), most)) {
    require_countable(targets.size());
    const Communicator alone;
    return induce({alone, context_->threads(), timers()}, polygons(), settings(), targets);
  }
  const std::vector<Point> all =
      induce(team(), polygons(), settings(), gather(communicator, targets));
  return {all.begin() + starts[communicator.rank()], all.begin() + starts[communicator.rank() + 1]};
}

std::vector<std::string_view> Contours::quantities() const {
  return {"circulation", "angular_impulse", "energy", "area", "stable_dt"};
}

double Contours::compute(std::string_view quantity) {
  if (quantity == "area") return enclosed_area(polygons());
  if (quantity == "stable_dt") return stable_step(team(), polygons(), settings());
  const plane::Background background = settings().background;
  if (quantity == "energy") {
    const double value = energy(team(), polygons(), background);
    if (std::isfinite(value)) return value;
    fail(Status::bad_argument, "the energy is too large for a double; use units nearer to 1");
  }
  const bool is_circulation = quantity == "circulation";
  const auto moment = is_circulation ? plane::signed_area : plane::polar_moment;
  return sum_over(polygons(), [&](auto outline, double q) { return q * moment(outline); }) -
         (is_circulation ? background.circulation() : background.angular_impulse());
}

}  // namespace weft
