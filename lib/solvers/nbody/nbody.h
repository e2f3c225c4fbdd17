// Bodies that move under their own gravity.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "parallel/context.h"
#include "solvers/nbody/bodies.h"
#include "tree/settings.h"

namespace weft {

class NBody final : public Object {
 public:
  static constexpr std::string_view kind_name = "nbody";

  explicit NBody(std::shared_ptr<Context> context);

  Context& context() override { return *context_; }

  /// How many bodies this rank gets back.
  std::size_t local_bodies() const { return system_ ? system_->home.size() : 0; }

  void set(std::span<const double> masses, InputVectors positions, InputVectors velocities);
  void read(const std::string& path);
  void step(double dt);

  /// These fill the outputs that are not empty.
  void get(OutputVectors positions, OutputVectors velocities) const;
  void get_masses(std::span<std::int64_t> ids, std::span<double> masses) const;

  void write(const std::string& path) override;
  void save(const std::string& path) override;
  void load(const std::string& path) override;

 private:
  /// The sum over a domain's bodies, for G = 1. It depends on the domain and the settings alone, so
  /// when it is computed, and how often, cannot change a trajectory.
  struct Field {
    SumSettings settings;
    std::vector<double> potentials;
    std::vector<Vec3> gradients;
    std::vector<double> work{};
    double error_estimate = 0;
  };

  struct System {
    Home home;
    Subdomain domain;
    std::optional<Field> field{};
  };

  std::vector<std::string_view> quantities() const override;
  double compute(std::string_view quantity) override;

  System make_system(std::span<const double> masses, InputVectors positions,
                     InputVectors velocities, std::optional<Orb> cuts = {});
  void adopt(std::optional<System> system, std::optional<Keys> saved_keys = std::nullopt);
  const System& system() const;
  std::vector<std::int64_t> ids() const;

  SumSettings settings() const;
  Field sum_over(std::span<const Body> bodies);
  const Field& field();
  void keep(Field field);

  void leapfrog(double dt);
  void kick(std::span<Body> bodies, const Field& field, double dt);
  void drift(std::span<Body> bodies, double dt);
  Subdomain rebalance(std::span<const Body> bodies);

  double kinetic_energy() const;
  double potential_energy();
  double imbalance();

  std::shared_ptr<Context> context_;
  std::optional<System> system_;
};

}  // namespace weft
