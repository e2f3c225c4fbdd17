#include "solvers/beam/beam_keys.h"

#include "solvers/beam/space_charge/self_field.h"

namespace weft::beam {
namespace {

/// In eV. Less is a number in other units.
constexpr double least_mass = 1e4;
constexpr double least_energy = 1;

std::vector<Key> particle_keys() {
  std::vector<std::string_view> species{"auto"};
  for (const Species& known : known_species) species.push_back(known.name);
  species.emplace_back("other");
  return {
      {.name = "species",
       .initial = "auto",
       .words = species,
       .meaning =
           "Sets mass and charge. auto: those of the lattice's beam command, else a proton's."},
      {.name = "mass",
       .initial = 0.0,
       .least = 0,
       .most = 1e18,
       .unit = "eV",
       .meaning = "A particle's rest energy. 0: as for the species auto."},
      {.name = "charge",
       .initial = 0.0,
       .least = -1e9,
       .most = 1e9,
       .unit = "e",
       .meaning = "A particle's charge. 0: as for the species auto."},
      {.name = "kinetic_energy",
       .initial = 0.0,
       .least = 0,
       .most = 1e18,
       .unit = "eV",
       .meaning = "The reference particle's. 0: that of the lattice's beam command."},
      {.name = "reference",
       .initial = "follows",
       .words = {"follows", "fixed"},
       .meaning = "Whether kinetic_energy follows the gain in cavities."},
      {.name = "current",
       .initial = 0.0,
       .least = 0,
       .most = 1e9,
       .unit = "A",
       .meaning = "Of all the particles that were set, without its sign. For 2d."},
      {.name = "bunch_charge",
       .initial = 0.0,
       .least = 0,
       .most = 0.01,
       .unit = "C",
       .meaning = "Of all the particles that were set, without its sign. For 3d."},
  };
}

std::vector<Key> tracking_keys() {
  const auto count = [](std::string_view name, std::string_view meaning) {
    return Key{.name = name, .initial = 0, .access = Key::Access::read_only, .meaning = meaning};
  };
  return {
      {.name = "space_charge",
       .initial = "off",
       .words = {"off", "2d", "3d"},
       .meaning = "2d for a coasting beam, and 3d for a bunch."},
      {.name = "step",
       .initial = 0.1,
       .least = 1e-9,
       .unit = "m",
       .meaning = "The longest slice, between kicks of the space charge."},
      {.name = "order", .initial = 2, .words = {"2", "4"}, .meaning = "Of the splitting."},
      {.name = "record",
       .initial = "none",
       .words = {"none", "passes", "elements", "slices"},
       .meaning = "After what the moments are added to the history."},
      {.name = "position",
       .initial = 0.0,
       .unit = "m",
       .meaning = "The reference's path so far. Each pass adds the line's length."},
      {.name = "time", .initial = 0.0, .unit = "s", .meaning = "The reference's time of flight."},
      count("particles", "Of all ranks, with the lost ones."),
      count("local_particles", "Of this rank, with the lost ones. It sizes its arrays."),
      count("lost", "The lost particles of all ranks."),
      count("records", "The rows of the history."),
  };
}

void publish_species(Keys& keys) {
  const Reference reference{keys.real("mass"), keys.real("charge")};
  std::string_view name = reference.mass == 0 && reference.charge == 0 ? "auto" : "other";
  for (const Species& species : known_species) {
    if (species.mass == reference.mass && species.charge == reference.charge) name = species.name;
  }
  keys.publish("species", std::string(name));
}

}  // namespace

Keys beam_keys() {
  static const std::vector<Key> table = [] {
    std::vector<Key> keys = particle_keys();
    for (const Key& key : tracking_keys()) keys.push_back(key);
    return with_grid_keys(keys);
  }();
  return {"beam", table};
}

void set_beam_key(Keys& keys, std::string_view name, KeyValue value) {
  Keys next = keys;
  next.set(name, std::move(value));
  if (const double mass = next.real("mass"); mass > 0 && mass < least_mass) {
    fail(Status::bad_argument, "\"mass\" is {}, but must be in eV, as a proton's {}", mass,
         proton_mass);
  }
  const std::string word = normal_word(name);
  if (word == "mass" || word == "charge") publish_species(next);
  if (word == "species" && next.word("species") != "other") {
    const Species* species = find_species(next.word("species"));
    next.publish("mass", species != nullptr ? species->mass : 0.0);
    next.publish("charge", species != nullptr ? species->charge : 0.0);
  }
  keys = std::move(next);
}

Reference reference_of(const Keys& keys) {
  if (keys.word("species") == "other" && keys.real("mass") == 0 && keys.real("charge") == 0) {
    fail(Status::bad_state, R"("species" is "other", so set "mass" and "charge")");
  }
  return {keys.real("mass"), keys.real("charge"), keys.real("kinetic_energy")};
}

void publish_reference(Keys& keys, const Reference& reference) {
  keys.publish("mass", reference.mass);
  keys.publish("charge", reference.charge);
  keys.publish("kinetic_energy", reference.kinetic_energy);
  publish_species(keys);
}

Reference checked_reference(const Reference& reference) {
  if (reference.kinetic_energy == 0) {
    fail(Status::bad_state, "the beam has no energy; set its key \"kinetic_energy\", in eV");
  }
  if (!(reference.kinetic_energy >= least_energy && reference.kinetic_energy <= 1e18 &&
        reference.mass >= least_mass && reference.mass <= 1e18 && reference.charge != 0)) {
    fail(Status::bad_argument,
         "the particles would have a kinetic energy of {:.6g} eV, a mass of {:.6g} eV and the "
         "charge "
         "{}; the keys are in eV, and the beam command's energy is the total in GeV",
         reference.kinetic_energy, reference.mass, reference.charge);
  }
  return reference;
}

Intensity intensity_of(const Keys& keys) {
  const std::string& mode = keys.word("space_charge");
  if (mode == "off") return {};
  const std::string_view own = mode == "2d" ? "current" : "bunch_charge";
  const std::string_view other = mode == "2d" ? "bunch_charge" : "current";
  if (keys.real(own) == 0 && keys.real(other) > 0) {
    fail(Status::bad_argument, R"("space_charge" is "{}", which needs "{}", but only "{}" is set)",
         mode, own, other);
  }
  return {mode == "2d" ? 2 : 3, keys.real(own)};
}

Plan plan_of(const Keys& keys) {
  const FieldSettings grid(keys, 2, 1);
  return {.kicks = intensity_of(keys).acts(),
          .order = static_cast<int>(keys.integer("order")),
          .step = keys.real("step"),
          .record = keys.choice<Record>("record"),
          .reference_follows = keys.word("reference") == "follows",
          .pipe_width = grid.pipe_width,
          .pipe_height = grid.pipe_height};
}

}  // namespace weft::beam
