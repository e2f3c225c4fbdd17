#include "solvers/tangle/network.h"

#include <utility>

#include "base/threads.h"

namespace weft {
namespace {

/// Slots are counted in 32 bits.
constexpr std::size_t most_slots = 2'000'000'000;

}  // namespace

Network::Network(const Context& context, const Domain& domain, std::vector<Node> nodes,
                 std::int64_t unused_id, Orb cuts, Cuts balance)
    : context_(&context), domain_(domain), cuts_(std::move(cuts)), unused_id_(unused_id) {
  share_out(std::move(nodes), balance);
}

void Network::relink(std::vector<Node> nodes, std::int64_t new_ids) {
  unused_id_ += new_ids;
  share_out(std::move(nodes), Cuts::rebalance);
}

void Network::rebalance() {
  if (context_->communicator().size() == 1) return fold(size());
  relink(copy_nodes());
}

void Network::fold(std::size_t own) {
  folds_.resize(own);
  for (std::size_t i = 0; i < own; ++i) {
    folds_[i] = domain_.fold(nodes_[i].position) - nodes_[i].position;
  }
}

void Network::share_out(std::vector<Node> nodes, Cuts balance) {
  const Communicator& communicator = context_->communicator();
  if (communicator.size() > 1) {
    std::vector<Vec3> places(nodes.size());
    for (std::size_t i = 0; i < nodes.size(); ++i) places[i] = domain_.fold(nodes[i].position);
    const Route route(communicator, balance == Cuts::keep
                                        ? cuts_.parts_of(as_input(places))
                                        : cuts_.balance(communicator, as_input(places)));
    const Buffer<Node> arrived = route.forward([&](std::size_t i) { return nodes[i]; });
    nodes.assign(arrived.begin(), arrived.end());
  }
  strands_ = sort_into_strands(nodes);
  nodes_ = std::move(nodes);
  const std::size_t own = nodes_.size();
  const std::size_t slots = own + 2 * line_margin * strands_.size();
  if (slots > most_slots) {
    fail(Status::no_memory, "{} points are too many for one rank; use more ranks", own);
  }
  fold(own);

  const Continuations ghosts = find_continuations(communicator, nodes_, strands_);
  halo_.emplace(communicator, ghosts.owners, ghosts.indices);
  nodes_.resize(own + halo_->ghosts());
  halo_->update([&](std::size_t i) { return nodes_[i]; },
                [&](std::size_t ghost, const Node& node) { nodes_[own + ghost] = node; });

  slot_of_.resize(own);
  slots_.clear();
  slots_.reserve(slots);
  for (std::size_t s = 0; s < strands_.size(); ++s) {
    const Strand& strand = strands_[s];
    for (std::size_t i = 0; i < strand.count; ++i) {
      slot_of_[strand.first + i] = slots_.size() + line_margin + i;
    }
    strand.is_loop ? lay_out_loop(strand) : lay_out(strand, ghosts.ranges[s]);
  }
  measure_chords();
}

void Network::lay_out_loop(const Strand& strand) {
  std::size_t place = (strand.count - line_margin % strand.count) % strand.count;
  for (std::size_t k = 0; k < strand.count + 2 * line_margin; ++k) {
    slots_.push_back({static_cast<std::uint32_t>(strand.first + place), 0});
    if (++place == strand.count) place = 0;
  }
}

void Network::lay_out(const Strand& strand, std::span<const Continuations::Range, 2> ghosts) {
  const auto count = static_cast<std::ptrdiff_t>(strand.count);
  // Places count along the line from the strand's first node.
  const auto node_at = [&](std::ptrdiff_t place) -> std::uint32_t {
    if (place < 0) return size() + ghosts[0].first + (-1 - place);
    return place < count ? strand.first + place : size() + ghosts[1].first + (place - count);
  };
  const std::size_t first_slot = slots_.size() + line_margin;
  slots_.resize(first_slot + count + line_margin);
  for (std::ptrdiff_t i = 0; i < count; ++i) slots_[first_slot + i] = {node_at(i), 0};

  for (const std::ptrdiff_t outwards : {-1, 1}) {
    std::ptrdiff_t place = outwards < 0 ? 0 : count - 1;
    std::ptrdiff_t heading = outwards;
    std::size_t slot = first_slot + place;
    Flips flips = 0;
    for (int k = 0; k < line_margin; ++k, slot += outwards) {
      const Node& node = nodes_[node_at(place)];
      if (is_wall(node.previous) && is_wall(node.next)) fail_on_broken_link(node.id);
      if (const auto link = heading < 0 ? node.previous : node.next; is_wall(link)) {
        flips ^= 1U << wall_axis(link);
        heading = -heading;
      }
      place += heading;
      const Node& reached = nodes_[node_at(place)];
      if ((heading < 0 ? reached.next : reached.previous) != node.id) fail_on_broken_link(node.id);
      slots_[slot + outwards].node = node_at(place);
      slots_[outwards < 0 ? slot - 1 : slot].flips = flips;
    }
  }
}

void Network::move_to(std::span<const Vec3> positions) {
  run_each(context_->threads(), size(), [&](std::size_t i) { nodes_[i].position = positions[i]; });
  halo_->update([&](std::size_t i) { return positions[i]; },
                [&](std::size_t ghost, const Vec3& p) { nodes_[size() + ghost].position = p; });
  measure_chords();
}

void Network::measure_chords() {
  // The chord from one strand's last slot to the next one's first means nothing, and is not used.
  chords_.resize(slots_.empty() ? 0 : slots_.size() - 1);
  run_each(context_->threads(), chords_.size(), [&](std::size_t k) {
    chords_[k] = flipped(domain_.nearest_image(at(k + 1).position - at(k).position), flips(k));
  });
}

std::vector<Vec3> Network::positions() const {
  std::vector<Vec3> result(size());
  for (std::size_t i = 0; i < size(); ++i) result[i] = nodes_[i].position;
  return result;
}

std::vector<Vec3> Network::folded_positions() const {
  std::vector<Vec3> result(size());
  for (std::size_t i = 0; i < size(); ++i) result[i] = folded(i);
  return result;
}

Vec3 reflect_inside(const Domain& domain, Vec3 point) {
  for (int a = 0; a < 3; ++a) {
    const DomainAxis& axis = domain[a];
    if (axis.walls() > 0 && point[a] < axis.wall(0)) point[a] = 2 * axis.wall(0) - point[a];
    if (axis.walls() > 1 && point[a] > axis.wall(1)) point[a] = 2 * axis.wall(1) - point[a];
  }
  return point;
}

}  // namespace weft
