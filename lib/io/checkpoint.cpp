#include "io/checkpoint.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "base/random.h"
#include "io/hdf5_writer.h"

namespace weft {
namespace {

/// It rises only when an older library would misread a file; adding a key or an array does not.
constexpr std::int64_t format_version = 1;

/// Hashes each value with its index in the whole array and adds the hashes, so any split among the
/// ranks gives the same sum, and a change to any one value gives another. Collective.
template <class Number>
std::int64_t checksum(const Communicator& communicator, std::span<const Number> values) {
  auto index =
      static_cast<std::uint64_t>(communicator.offsets(std::ssize(values))[communicator.rank()]);
  std::uint64_t mine = 0;
  for (const Number value : values) {
    if constexpr (std::is_integral_v<Number>) {
      mine += random_bits(static_cast<std::uint64_t>(value), index++);
    } else {
      mine += random_bits(std::bit_cast<std::uint64_t>(value), index++);
    }
  }
  const auto parts = communicator.gather_all(std::span<const std::uint64_t>(&mine, 1));
  return static_cast<std::int64_t>(std::accumulate(parts.begin(), parts.end(), std::uint64_t{0}));
}

void append_keys(std::vector<Hdf5Attribute>& attributes, const Keys& keys) {
  for (const Key& key : keys.table()) {
    if (key.access != Key::Access::shared) continue;
    std::visit(
        [&](const auto& value) { attributes.push_back({"/keys", std::string(key.name), value}); },
        keys.value(key.name));
  }
}

}  // namespace

void CheckpointWriter::add(std::string name, const Orb& cuts) {
  const bool leads = object_.context().communicator().rank() == 0;
  add({std::move(name),
       cut_numbers_.emplace_back(leads ? cuts.to_numbers() : std::vector<double>())});
}

void CheckpointWriter::save(const std::string& path) const {
  const Context& context = object_.context();
  const Communicator& communicator = context.communicator();
  std::vector<Hdf5Attribute> attributes{
      {"/", "kind", std::string(object_.kind())},
      {"/", "format_version", format_version},
      {"/", "weft_version", context.keys().word("version")},
      {"/", "ranks", std::int64_t{communicator.size()}},
  };
  append_keys(attributes, object_.keys());

  std::vector<std::int64_t> shares(arrays_.size());
  std::vector<Array> data_sets;
  for (std::size_t i = 0; i < arrays_.size(); ++i) {
    shares[i] = arrays_[i].rows();
    data_sets.push_back(arrays_[i].in("/state"));
    data_sets.emplace_back("/shares/" + arrays_[i].name,
                           std::span<const std::int64_t>(&shares[i], 1));
  }
  for (const Array& data_set : data_sets) {
    const auto sum = [&](auto values) { return checksum(communicator, values); };
    attributes.push_back({data_set.name, "checksum", std::visit(sum, data_set.values)});
  }
  write_hdf5(communicator, path, data_sets, attributes);
}

Checkpoint::Checkpoint(Object& object, const std::string& path)
    : present_keys_(object.keys()), communicator_(object.context().communicator()), file_(path) {
  if (!file_.has_attribute("/", "weft_version")) {
    fail(Status::bad_file, "{} is an HDF5 file, but not a checkpoint that weft_save made", path);
  }
  const std::int64_t version = integer("/", "format_version");
  if (version > format_version) {
    fail(Status::bad_file,
         "{} has checkpoint format {}, but this weft reads up to {}; load it with weft {} or newer",
         path, version, format_version, file_.text_attribute("/", "weft_version"));
  }
  const std::string kind = file_.text_attribute("/", "kind");
  if (kind != object.kind()) {
    fail(Status::bad_file, "{} is the checkpoint of {}, not of {}", path, with_article(kind),
         with_article(object.kind()));
  }
  saved_ranks_ = integer("/", "ranks");
}

Keys Checkpoint::keys() const {
  std::vector<std::string> saved;
  if (file_.has("/keys")) saved = file_.attribute_names("/keys");
  Keys keys = present_keys_;
  for (const Key& key : keys.table()) {
    if (key.access != Key::Access::shared) continue;
    keys.publish(key.name, key.initial);
    if (std::erase(saved, key.name) == 0) continue;
    KeyValue value = saved_value(key);
    try {
      keys.set(key.name, std::move(value));
    } catch (const Error& error) {
      fail(Status::bad_file, "{}: {}", file_.path(), error.what());
    }
  }
  // To drop a key would be to change the run without a word.
  if (!saved.empty()) {
    fail(Status::bad_file, "{} has the key \"{}\", which this weft lacks; load it with weft {}",
         file_.path(), saved.front(), file_.text_attribute("/", "weft_version"));
  }
  return keys;
}

KeyValue Checkpoint::saved_value(const Key& key) const {
  const std::string name(key.name);
  if (std::holds_alternative<std::string>(key.initial)) return file_.text_attribute("/keys", name);
  if (std::holds_alternative<std::int64_t>(key.initial)) return integer("/keys", name);
  const std::vector<double> values = file_.real_attribute("/keys", name);
  require(values.size() == 1, format("{} is not one number", name));
  return values[0];
}

std::int64_t Checkpoint::integer(const std::string& object, const std::string& name) const {
  const std::vector<std::int64_t> values = file_.integer_attribute(object, name);
  require(values.size() == 1, format("{} is not one number", name));
  return values[0];
}

bool Checkpoint::has(const std::string& name) const { return file_.has("/state/" + name); }

template <class Number>
void Checkpoint::read(const std::string& data_set, std::int64_t first_row,
                      std::span<Number> values) const {
  file_.read(data_set, first_row, values);
  const std::int64_t sum = checksum<Number>(communicator_, values);
  require(sum == integer(data_set, "checksum"), format("{} fails its checksum", data_set));
}

Checkpoint::Rows Checkpoint::own_rows(const std::string& name, std::int64_t width) const {
  const std::vector<std::int64_t> shape = file_.shape("/state/" + name);
  require(width == 1 ? shape.size() == 1 : shape.size() == 2 && shape[1] == width,
          format("/state/{} has the wrong shape", name));
  if (!same_ranks()) {
    const Share share(shape[0], communicator_.rank(), communicator_.size());
    return {share.first, share.size()};
  }
  std::int64_t count = 0;
  read("/shares/" + name, communicator_.rank(), std::span(&count, 1));
  const std::vector<std::int64_t> starts = communicator_.offsets(count);
  require(count >= 0 && starts.back() == shape[0], format("/state/{} has the wrong length", name));
  return {starts[communicator_.rank()], count};
}

std::vector<double> Checkpoint::reals(const std::string& name) const {
  const Rows rows = own_rows(name, 1);
  std::vector<double> values(rows.count);
  read("/state/" + name, rows.first, std::span(values));
  return values;
}

std::vector<std::int64_t> Checkpoint::integers(const std::string& name) const {
  const Rows rows = own_rows(name, 1);
  std::vector<std::int64_t> values(rows.count);
  read("/state/" + name, rows.first, std::span(values));
  return values;
}

std::vector<Vec3> Checkpoint::vectors(const std::string& name) const {
  const Rows rows = own_rows(name, 3);
  std::vector<Vec3> values(rows.count);
  read("/state/" + name, rows.first, writable_components(values));
  return values;
}

std::optional<Orb> Checkpoint::cuts(const std::string& name) const {
  if (!same_ranks()) return std::nullopt;
  std::vector<double> numbers = reals(name);
  const std::size_t expected = Orb(communicator_.size()).to_numbers().size();
  require(communicator_.rank() != 0 || numbers.size() == expected,
          format("/state/{} has the wrong length", name));
  numbers.resize(expected);
  communicator_.broadcast(std::span(numbers));
  return Orb::from_numbers(numbers);
}

void Checkpoint::require(bool sound, std::string_view what_is_wrong) const {
  if (!sound) fail(Status::bad_file, "{} is damaged: {}", file_.path(), what_is_wrong);
}

}  // namespace weft
