#include "parallel/exchange_objects.h"

#include <utility>
#include <vector>

namespace weft {
namespace {

Keys route_keys() {
  static const std::vector<Key> table{
      count_key("local_sent", "The rows that this rank sends."),
      count_key("local_received", "The rows that arrive on this rank."),
  };
  return {RouteObject::kind_name, table};
}

Keys halo_keys() {
  static const std::vector<Key> table{
      count_key("owned_items", "The items that this rank owns, which come first."),
      count_key("local_items", "This rank's items, with the ghosts."),
  };
  return {HaloObject::kind_name, table};
}

std::vector<int> ranks_of_parts(const Context& context, std::span<const std::int64_t> parts) {
  std::vector<int> ranks(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    ranks[i] = rank_of_part(context, parts[i], "row", i);
  }
  return ranks;
}

}  // namespace

int rank_of_part(const Context& context, std::int64_t part, std::string_view item,
                 std::size_t index) {
  const Communicator& communicator = context.communicator();
  if (part < 0 || part >= communicator.size()) {
    fail(Status::bad_argument, "part of {} {} on rank {} is {}, but must be a rank from 0 to {}",
         item, static_cast<std::int64_t>(index) + context.index_base(), communicator.rank(), part,
         communicator.size() - 1);
  }
  return static_cast<int>(part);
}

RouteObject::RouteObject(std::shared_ptr<Context> context, std::span<const std::int64_t> parts)
    : Object(route_keys(), Timers({})),
      context_(std::move(context)),
      route_(context_->communicator(), ranks_of_parts(*context_, parts)) {
  keys().publish("local_sent", static_cast<std::int64_t>(route_.rows()));
  keys().publish("local_received", static_cast<std::int64_t>(route_.received()));
}

HaloObject::HaloObject(std::shared_ptr<Context> context, std::shared_ptr<const Items> items,
                       std::shared_ptr<const bool> outdated)
    : Object(halo_keys(), Timers({})),
      context_(std::move(context)),
      items_(std::move(items)),
      outdated_(std::move(outdated)) {
  keys().publish("owned_items", static_cast<std::int64_t>(items_->owned()));
  keys().publish("local_items", static_cast<std::int64_t>(items_->size()));
}

const Items& HaloObject::items() const {
  if (outdated_ && *outdated_) {
    fail(Status::bad_state,
         "the mesh has changed since this halo was made; make a new one with weft_mesh_halo");
  }
  return *items_;
}

void HaloObject::begin(const double* values, std::size_t width) {
  if (pending_) fail(Status::bad_state, "an update is under way; call weft_halo_end first");
  pending_.emplace(context_->communicator(), items().halo(), values, width);
}

void HaloObject::end(double* values, std::size_t width) {
  if (!pending_) fail(Status::bad_state, "no update is under way; call weft_halo_begin first");
  if (width != pending_->width()) {
    fail(Status::bad_argument, "the width is {}, but the update began with {}", width,
         pending_->width());
  }
  context_->communicator().agree();
  pending_->finish(values + items_->owned() * width);
  pending_.reset();
}

}  // namespace weft
