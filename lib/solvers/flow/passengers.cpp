#include "solvers/flow/passengers.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace weft {
namespace {

VectorField as_fields(const GridVectors<double>& vectors) {
  VectorField fields;
  for (int a = 0; a < 3; ++a) {
    fields[a] = {.first = vectors.components[a], .stride = vectors.stride, .component = a + 1};
  }
  return fields;
}

}  // namespace

void Passengers::add(const Context& context, std::shared_ptr<Object> object) {
  auto* const passenger = dynamic_cast<Passenger*>(object.get());
  if (passenger == nullptr) {
    fail(Status::bad_handle, "the second handle is that of {}, not of a tangle or of particles",
         with_article(object->kind()));
  }
  if (&object->context() != &context) {
    fail(Status::bad_argument, "the flow and the {} were made from different contexts; use one",
         object->kind());
  }
  const auto place = std::ranges::find(aboard_, passenger, &Entry::passenger) - aboard_.begin();
  aboard_.reserve(aboard_.size() + 1);
  const bool is_new = place == std::ssize(aboard_);
  std::shared_ptr<void> ticket = is_new ? passenger->board(object->kind()) : nullptr;
  if (!context.communicator().all_equal(place)) {
    fail(Status::bad_argument, "the ranks passed different objects to attach");
  }
  object->agree_on_keys();
  if (is_new) aboard_.push_back({std::move(object), passenger, std::move(ticket)});
}

void Passengers::prepare(const ModeSpace& space, int stencil) {
  if (empty()) return;
  exerts_force_ = false;
  for (const Entry& entry : aboard_) {
    entry.object->agree_on_keys();
    exerts_force_ = exerts_force_ || entry.passenger->pushes_back();
  }

  std::array<GridAxis, 3> axes;
  bool fits = grid_ && grid_->interpolation().points == stencil;
  for (int a = 0; a < 3; ++a) {
    axes[a] = {.size = space.size()[a], .length = space.lengths()[a]};
    fits = fits && grid_->axis(a) == axes[a];
  }
  if (!fits) {
    BlockGrid grid(space.context(), axes, Staggering::none,
                   {space.block(0), space.block(1), space.block(2)}, stencil);
    space.context().communicator().agree();
    grid_ = std::move(grid);
  }

  // The padding keeps the rows of a stencil from competing for the same places in the cache.
  const std::ptrdiff_t row = line_pitch(space.size()[0]);
  strides_ = {1, row, row * space.block(1).count + 40};
  const std::size_t numbers = 3 * (strides_[2] * space.block(2).count + 168);
  velocity_.resize(numbers);
  if (exerts_force_) force_.resize(numbers);
}

GridVectors<double> Passengers::field_in(Buffer<double>& values) const {
  const std::size_t third = values.size() / 3;
  return {{values.data(), values.data() + third, values.data() + 2 * third}, strides_};
}

Fluid Passengers::fluid() {
  if (!exerts_force_) return {*grid_, as_fields(velocity())};
  return {*grid_, as_fields(velocity()), as_fields(force())};
}

double Passengers::stable_dt() {
  double least = std::numeric_limits<double>::infinity();
  for (const Entry& entry : aboard_) {
    least = std::min(least, entry.passenger->stable_dt_in(fluid()));
  }
  return least;
}

void Passengers::begin_step(double dt) {
  for (; under_way_ < aboard_.size(); ++under_way_) {
    aboard_[under_way_].passenger->begin_step(*grid_, dt);
  }
}

void Passengers::take_stage(int stage) {
  Fluid shared = fluid();
  for (const Entry& entry : aboard_) entry.passenger->take_stage(shared, stage);
  shared.deliver();
}

void Passengers::end_step() {
  for (const Entry& entry : aboard_) entry.passenger->end_step();
}

void Passengers::commit() noexcept {
  for (const Entry& entry : aboard_) entry.passenger->commit();
  under_way_ = 0;
}

void Passengers::roll_back() noexcept {
  while (under_way_ > 0) aboard_[--under_way_].passenger->roll_back();
}

}  // namespace weft
