// A tangle to and from files.
#include <utility>

#include "io/checkpoint.h"
#include "io/output_format.h"
#include "parallel/attempt.h"
#include "parallel/gather.h"
#include "solvers/tangle/read_filaments.h"
#include "solvers/tangle/tangle.h"
#include "solvers/tangle/trace.h"
#include "solvers/tangle/write_filaments.h"

namespace weft {
namespace {

std::vector<Node> saved_nodes(const Checkpoint& checkpoint, const Domain& domain,
                              std::int64_t unused_id) {
  const std::vector<Vec3> positions = checkpoint.vectors("position");
  const std::vector<std::int64_t> ids = checkpoint.integers("id");
  const std::vector<std::int64_t> previous = checkpoint.integers("previous");
  const std::vector<std::int64_t> next = checkpoint.integers("next");
  const std::size_t count = positions.size();
  checkpoint.require(ids.size() == count && previous.size() == count && next.size() == count,
                     "its arrays differ in length");
  const auto is_link = [&](std::int64_t link) {
    if (!is_wall(link)) return link < unused_id;
    return link >= wall_link(2, 1) && wall_side(link) < domain[wall_axis(link)].walls();
  };
  std::vector<Node> nodes(count);
  bool is_sound = true;
  for (std::size_t i = 0; i < count; ++i) {
    nodes[i] = {positions[i], ids[i], previous[i], next[i]};
    is_sound = is_sound && is_finite(positions[i]) && ids[i] >= 0 && is_link(ids[i]) &&
               is_link(previous[i]) && is_link(next[i]);
  }
  checkpoint.require(is_sound, "a point or its links are out of range");
  return nodes;
}

}  // namespace

void Tangle::read(const std::string& path) {
  const Domain domain = prepare().induction.domain;
  const Filaments filaments =
      timers().time("read", [&] { return read_filaments(*context_, path, domain); });
  const auto error =
      attempt(context_->communicator(), Status::bad_argument, [&] { add(filaments); });
  if (error) fail(Status::bad_file, "{}: {}", path, error->what());
}

void Tangle::write(const std::string& path) {
  output_format(path);  // A wrong extension is refused before the sum.
  const Equations equations(*this, prepare());
  const Network& network = state_->network;
  const Curves curves(network);
  const std::vector<Vec3> velocities = finite_velocities(curves, equations);

  const auto timer = timers().time("write");
  std::vector<double> curvatures(network.size());
  for (std::size_t i = 0; i < network.size(); ++i) {
    curvatures[i] = norm(curves.derivatives(network.slot_of(i)).binormal());
  }
  const Trace trace(network);
  const Filaments whole = trace.filaments();
  const std::vector<Vec3> whole_velocities = trace.carry_home(velocities);
  write_filaments(*context_, path, network.domain(), keys().real("time"), whole, whole_velocities,
                  trace.carry_home(curvatures));
}

void Tangle::save(const std::string& path) {
  prepare();
  const auto timer = timers().time("write");
  const Network& network = state_->network;
  const std::vector<Vec3> positions = network.positions();
  std::vector<std::int64_t> ids, previous, next;
  for (const Node& node : network.nodes()) {
    ids.push_back(node.id);
    previous.push_back(node.previous);
    next.push_back(node.next);
  }
  std::vector<std::int64_t> counters;
  std::vector<double> removed_length;
  if (context_->communicator().rank() == 0) {
    counters = {network.unused_id(), state_->steps, state_->reconnections, state_->removed_loops,
                state_->has_new_filaments ? 1 : 0};
    removed_length = {state_->removed_length};
  }
  CheckpointWriter checkpoint(*this);
  checkpoint.add({"position", positions});
  checkpoint.add({"id", ids});
  checkpoint.add({"previous", previous});
  checkpoint.add({"next", next});
  checkpoint.add({"counters", counters});
  checkpoint.add({"removed_length", removed_length});
  checkpoint.add("cuts", network.cuts());
  checkpoint.save(path);
}

void Tangle::load(const std::string& path) {
  require_no_callback();
  const auto timer = timers().time("read");
  const Communicator& communicator = context_->communicator();
  const Checkpoint checkpoint(*this, path);
  Keys saved_keys = checkpoint.keys();
  const Domain domain(saved_keys);
  const std::vector<std::int64_t> counters = gather(communicator, checkpoint.integers("counters"));
  const std::vector<double> lengths = gather(communicator, checkpoint.reals("removed_length"));
  checkpoint.require(counters.size() == 5 && lengths.size() == 1 && counters[0] >= 0,
                     "its counters are incomplete");
  std::vector<Node> nodes = saved_nodes(checkpoint, domain, counters[0]);
  // With the same cuts, each rank keeps the nodes that it saved, in their order.
  const std::optional<Orb> cuts = checkpoint.cuts("cuts");
  std::optional<Network> network;
  const auto error = attempt(communicator, Status::internal, [&] {
    network.emplace(*context_, domain, std::move(nodes), counters[0],
                    cuts.value_or(Orb(communicator.size())),
                    cuts ? Network::Cuts::keep : Network::Cuts::rebalance);
  });
  if (error) checkpoint.require(false, error->what());
  adopt({std::move(*network), counters[1], counters[2], counters[3], lengths[0], counters[4] != 0},
        std::move(saved_keys));
  has_default_resolution_ = keys().real("resolution") == 0;
}

}  // namespace weft
