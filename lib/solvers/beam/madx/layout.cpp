#include "solvers/beam/madx/layout.h"

#include <algorithm>

#include "base/plural.h"
#include "solvers/beam/course.h"

namespace weft::beam {
namespace {

/// Gaps and overlaps up to this length, in m, come from rounding.
constexpr double least_gap = 1e-6;
/// Of positions in a sequence, in m. A double still resolves `least_gap` there.
constexpr double farthest = 1e9;
/// It bounds the time spent on lines that are copied much, or hold nothing.
constexpr std::size_t most_work = 50 * most_elements;
constexpr std::size_t work_per_item = 10;

/// Places in the list of distinct elements.
using Order = std::vector<std::uint32_t>;
using Arguments = std::map<std::string, Order>;

/// The members of a sequence by their names.
class MemberIndex {
 public:
  explicit MemberIndex(const SequenceDefinition& sequence) {
    for (std::size_t i = 0; i < sequence.members.size(); ++i) {
      places_.emplace(sequence.members[i].name, i);
    }
  }

  std::size_t only(std::string_view name, const Place& place) const {
    const std::size_t count = places_.count(name);
    if (count != 1) {
      place.refuse("a position counts from \"{}\", which is in the sequence {} times", name, count);
    }
    return places_.find(name)->second;
  }

 private:
  std::multimap<std::string_view, std::size_t> places_;
};

class Layout {
 public:
  Layout(const Definitions& definitions, const std::string& name, const HostMaps& host_maps,
         Warnings& warnings)
      : definitions_(definitions),
        host_maps_(host_maps),
        evaluator_(definitions, warnings, name),
        name_(name) {}

  BeamLine whole_line() {
    evaluator_.check_beam();
    const Definition& definition = definitions_.named.at(name_);
    const auto* line = std::get_if<LineDefinition>(&definition);
    const Place& place =
        line != nullptr ? line->items.place : std::get<SequenceDefinition>(definition).place;
    Order order = expand({.place = place, .name = name_}, {}, 0);
    const double length = length_of(order);
    return {name_, std::move(elements_), std::move(order), length};
  }

 private:
  /// A sequence's member with its elements, and with its centre once that is known.
  struct Placed {
    Order order;
    double length;
    std::optional<double> centre{};
  };

  Order expand(const LineItem& item, const Arguments& arguments, int depth);
  Order expand_once(const LineItem& item, const Arguments& arguments, int depth);
  Order expand(const std::string& name, const SequenceDefinition& sequence, int depth);
  double centre_of(const SequenceDefinition& sequence, const MemberIndex& members,
                   std::vector<Placed>& placed, std::size_t index, int depth);
  double distance(const Expression& expression, const std::string& what);
  std::uint32_t element_named(const std::string& name, const ElementDefinition& definition);
  std::uint32_t gap(double length);
  void append(Order& whole, const Order& part, std::int64_t repeats, const Place& place);
  Order copy_of(const Order& order, const Place& place);
  void count_work(std::size_t work, const Place& place);
  double length_of(const Order& order) const;

  const Definitions& definitions_;
  const HostMaps& host_maps_;
  Evaluator evaluator_;
  std::string name_;
  std::vector<Element> elements_;
  std::map<std::string, std::uint32_t> indices_;
  std::map<std::string, Order> sequences_;
  std::map<std::string, double> reference_points_;  ///< Of sequences with a refpos.
  std::size_t work_ = 0;
};

double Layout::length_of(const Order& order) const {
  long double length = 0;
  for (const std::uint32_t index : order) length += elements_[index].length;
  return static_cast<double>(length);
}

void Layout::count_work(std::size_t work, const Place& place) {
  work_ += work;
  if (work_ > most_work) place.refuse("\"{}\" repeats its parts too often to expand", name_);
}

Order Layout::copy_of(const Order& order, const Place& place) {
  count_work(order.size(), place);
  return order;
}

void Layout::append(Order& whole, const Order& part, std::int64_t repeats, const Place& place) {
  if (part.empty()) return;
  if (static_cast<std::size_t>(repeats) > (most_elements - whole.size()) / part.size()) {
    place.refuse("\"{}\" has more than {} elements; track several passes of a shorter line", name_,
                 most_elements);
  }
  count_work(repeats * part.size(), place);
  for (std::int64_t i = 0; i < repeats; ++i) whole.insert(whole.end(), part.begin(), part.end());
}

Order Layout::expand(const LineItem& item, const Arguments& arguments, int depth) {
  if (depth > 2 * deepest_nesting) {
    item.place.refuse("\"{}\" nests more than {} deep", name_, deepest_nesting);
  }
  count_work(work_per_item, item.place);
  Order once = expand_once(item, arguments, depth);
  if (item.reversed) std::ranges::reverse(once);
  if (item.repeats == 1) return once;
  Order all;
  append(all, once, item.repeats, item.place);
  return all;
}

Order Layout::expand_once(const LineItem& item, const Arguments& arguments, int depth) {
  if (item.name.empty()) {
    Order all;
    for (const LineItem& inner : item.items) {
      append(all, expand(inner, arguments, depth + 1), 1, inner.place);
    }
    return all;
  }
  const auto argument = arguments.find(item.name);
  const auto named = definitions_.named.find(item.name);
  const bool defined = argument == arguments.end() && named != definitions_.named.end();
  const auto* line = defined ? std::get_if<LineDefinition>(&named->second) : nullptr;
  const std::size_t wanted = line != nullptr ? line->parameters.size() : 0;
  if (item.items.size() != wanted) {
    item.place.refuse("\"{}\" takes {}, not {}", item.name, counted(wanted, "argument"),
                      item.items.size());
  }
  if (argument != arguments.end()) return copy_of(argument->second, item.place);
  if (!defined) {
    if (find_kind(item.name) == nullptr) item.place.refuse("\"{}\" is not defined", item.name);
    return {element_named(item.name, {.place = item.place, .base_class = item.name})};
  }
  if (const auto* element = std::get_if<ElementDefinition>(&named->second)) {
    return {element_named(item.name, *element)};
  }
  if (line == nullptr) return expand(item.name, std::get<SequenceDefinition>(named->second), depth);
  Arguments given;
  for (std::size_t i = 0; i < wanted; ++i) {
    given[line->parameters[i]] = expand(item.items[i], arguments, depth + 1);
  }
  return expand(line->items, given, depth + 1);
}

double Layout::distance(const Expression& expression, const std::string& what) {
  const double value = evaluator_.finite(expression, what);
  if (std::abs(value) > farthest) {
    expression.place().refuse("{} is {}, which passes the limit of {:g} m", what, value, farthest);
  }
  return value;
}

double Layout::centre_of(const SequenceDefinition& sequence, const MemberIndex& members,
                         std::vector<Placed>& placed, std::size_t index, int depth) {
  if (placed[index].centre) return *placed[index].centre;
  const SequenceMember& member = sequence.members[index];
  const Place& place = member.at.place();
  if (depth > deepest_nesting) {
    place.refuse(R"("from" of "{}" leads into a cycle, or over more than {} members)", member.name,
                 deepest_nesting);
  }
  double at = distance(member.at, format("the position of \"{}\"", member.name));
  if (!member.from.empty()) {
    at += centre_of(sequence, members, placed, members.only(member.from, place), depth + 1);
  }
  const double length = placed[index].length;
  const auto point = reference_points_.find(member.name);
  const double offset = point != reference_points_.end() ? point->second : sequence.refer * length;
  return placed[index].centre.emplace(at - offset + length / 2);
}

Order Layout::expand(const std::string& name, const SequenceDefinition& sequence, int depth) {
  if (const auto known = sequences_.find(name); known != sequences_.end()) {
    return copy_of(known->second, sequence.place);
  }
  std::vector<Placed> placed;
  for (const SequenceMember& member : sequence.members) {
    Order order = expand({.place = member.at.place(), .name = member.name}, {}, depth + 2);
    count_work(order.size(), member.at.place());
    const double length = length_of(order);
    placed.push_back({std::move(order), length});
  }

  const MemberIndex members(sequence);
  Order all;
  double end = 0;   // Of the member before, as the input has it.
  double owed = 0;  // The gaps that have vanished, which the next drift makes up for.
  std::string before = format("the start of \"{}\"", name);
  const auto reach = [&](double start, const std::string& what, const Place& place) {
    if (start - end < -least_gap) {
      place.refuse("{} overlaps {} by {:.6g} m", what, before, end - start);
    }
    owed += start - end;
    if (start - end > least_gap && owed > 0) append(all, {gap(std::exchange(owed, 0))}, 1, place);
    before = what;
  };
  for (std::size_t i = 0; i < placed.size(); ++i) {
    const SequenceMember& member = sequence.members[i];
    const double start = centre_of(sequence, members, placed, i, 0) - placed[i].length / 2;
    reach(start, format("\"{}\"", member.name), member.at.place());
    append(all, placed[i].order, 1, member.at.place());
    end = start + placed[i].length;
  }
  reach(distance(sequence.length, format("the length of \"{}\"", name)),
        format("the end of \"{}\"", name), sequence.place);
  if (!sequence.refpos.empty()) {
    reference_points_[name] = *placed[members.only(sequence.refpos, sequence.place)].centre;
  }
  return sequences_[name] = std::move(all);
}

std::uint32_t Layout::gap(double length) {
  elements_.push_back(
      {.name = "drift", .base_class = "drift", .kind = find_kind("drift"), .length = length});
  return static_cast<std::uint32_t>(elements_.size() - 1);
}

std::uint32_t Layout::element_named(const std::string& name, const ElementDefinition& definition) {
  if (const auto known = indices_.find(name); known != indices_.end()) return known->second;
  Element element{.name = name,
                  .base_class = definition.base_class,
                  .kind = find_kind(definition.base_class),
                  .length_is_chord = definitions_.rbend_length_is_chord};
  for (const auto& [attribute, expressions] : definition.attributes.numbers) {
    std::vector<double>& values = element.attributes[attribute];
    for (const Expression& expression : expressions) {
      values.push_back(evaluator_.finite(expression, format("{} of \"{}\"", attribute, name)));
    }
    if (definition.attributes.word(attribute) == "flag" && element.reads(attribute)) {
      expressions[0].place().refuse("{} of \"{}\" needs a value", attribute, name);
    }
    if (element.reads(attribute) || std::ranges::count(values, 0.0) == std::ssize(values)) continue;
    expressions[0].place().refuse(R"(the {} "{}" has "{}", which weft does not model)",
                                  element.base_class, name, attribute);
  }
  if (const auto host = host_maps_.find(name); host != host_maps_.end()) {
    element.host_map = host->second;
  }
  try {
    element.complete(definition.attributes.word("apertype"));
    Course::try_out(element);
  } catch (const Error& error) {
    if (error.status() != Status::bad_argument) throw;
    definition.place.refuse("the {} \"{}\": {}", element.base_class, name, error.what());
  }
  elements_.push_back(std::move(element));
  return indices_[name] = static_cast<std::uint32_t>(elements_.size() - 1);
}

}  // namespace

BeamLine lay_out(const Definitions& definitions, const std::string& line, const HostMaps& host_maps,
                 Warnings& warnings) {
  return Layout(definitions, line, host_maps, warnings).whole_line();
}

}  // namespace weft::beam
