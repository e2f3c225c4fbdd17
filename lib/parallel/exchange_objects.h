// The route and the halo as objects that users hold.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "parallel/context.h"
#include "parallel/items.h"
#include "parallel/pending_update.h"
#include "parallel/route.h"

namespace weft {

/// Refuses a part that is no rank. `item` and `index` name its place in a message.
int rank_of_part(const Context& context, std::int64_t part, std::string_view item,
                 std::size_t index);

class RouteObject final : public Object {
 public:
  static constexpr std::string_view kind_name = "route";

  RouteObject(std::shared_ptr<Context> context, std::span<const std::int64_t> parts);

  Context& context() override { return *context_; }
  const Route& route() const { return route_; }

 private:
  std::shared_ptr<Context> context_;
  Route route_;
};

class HaloObject final : public Object {
 public:
  static constexpr std::string_view kind_name = "halo";

  /// `outdated`, if there is one, turns true when the items are no longer the host's.
  HaloObject(std::shared_ptr<Context> context, std::shared_ptr<const Items> items,
             std::shared_ptr<const bool> outdated = nullptr);

  Context& context() override { return *context_; }
  const Items& items() const;

  /// The two halves of an update.
  void begin(const double* values, std::size_t width);
  void end(double* values, std::size_t width);

 private:
  std::shared_ptr<Context> context_;
  std::shared_ptr<const Items> items_;
  std::shared_ptr<const bool> outdated_;
  std::optional<PendingUpdate> pending_;
};

}  // namespace weft
