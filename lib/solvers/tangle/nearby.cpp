#include "solvers/tangle/nearby.h"

namespace weft {
namespace {

/// Consecutive items lie along a line, so a box around this many rules most of them out at once.
constexpr std::size_t block_size = 32;
constexpr double most_periods = 1000;

Box box_of_reaches(std::span<const Reach> reaches) {
  Box box;
  for (const auto& [centre, radius] : reaches) {
    const Vec3 corner{radius, radius, radius};
    box.include(Box{centre - corner, centre + corner});
  }
  return box;
}

Box image_of(const Box& box, const Image& image) {
  const Vec3 a = image(box.lower);
  const Vec3 b = image(box.upper);
  return {lesser(a, b), greater(a, b)};
}

/// The images that take some of the box `from` into the box `to`.
std::vector<Image> images_between(const Domain& domain, Images kinds, const Box& from,
                                  const Box& to) {
  if (from.empty() || to.empty()) return {};
  const bool mirrored = kinds == Images::periodic_and_mirrored;
  const Vec3 periods = mirrored ? domain.mirrored_periods() : domain.periods();
  std::vector<Image> images(1);
  for (int a = 0; a < 3; ++a) {
    std::vector<Image> longer;
    for (Flips flip = 0; flip <= (mirrored && domain[a].walls() > 0 ? 1 : 0); ++flip) {
      const double base = flip != 0 ? 2 * domain[a].origin : 0;
      const double least = to.lower[a] - (flip != 0 ? base - from.lower[a] : from.upper[a]);
      const double most = to.upper[a] - (flip != 0 ? base - from.upper[a] : from.lower[a]);
      if (periods[a] == 0 && (least > 0 || most < 0)) continue;
      const double first = periods[a] > 0 ? std::ceil(least / periods[a]) : 0;
      const double last = periods[a] > 0 ? std::floor(most / periods[a]) : 0;
      if (!(last - first < most_periods)) {
        fail(Status::bad_argument, "the points lie far wider apart than the box is long along {}",
             "xyz"[a]);
      }
      for (int k = 0; k <= last - first; ++k) {
        for (Image image : images) {
          image.flips |= flip << a;
          image.shift[a] = base + (first + k) * periods[a];
          longer.push_back(image);
        }
      }
    }
    images = std::move(longer);
  }
  return images;
}

}  // namespace

Nearby::Nearby(const Communicator& communicator, const Domain& domain, Images images,
               std::span<const Reach> items, const Box& own_box)
    : communicator_(communicator) {
  if (communicator.size() == 1 && !domain.is_finite() && !domain.has_walls()) return;
  counts_.resize(communicator.size());
  const std::vector<Box> boxes = communicator.gather_all(std::span(&own_box, 1));
  std::vector<Box> blocks;
  Box all;
  for (std::size_t first = 0; first < items.size(); first += block_size) {
    blocks.push_back(
        box_of_reaches(items.subspan(first, std::min(block_size, items.size() - first))));
    all.include(blocks.back());
  }

  for (int rank = 0; rank < communicator.size(); ++rank) {
    for (const Image& image : images_between(domain, images, all, boxes[rank])) {
      if (rank == communicator.rank() && image.flips == 0 && image.shift == Vec3{0, 0, 0}) continue;
      for (std::size_t b = 0; b < blocks.size(); ++b) {
        if (squared_gap(image_of(blocks[b], image), boxes[rank]) > 0) continue;
        for (std::size_t i = b * block_size; i < std::min(items.size(), (b + 1) * block_size);
             ++i) {
          const auto& [centre, radius] = items[i];
          if (squared_gap(boxes[rank], image(centre)) >= radius * radius) continue;
          wanted_.push_back({i, images_.size()});
          ++counts_[rank];
        }
      }
      images_.push_back(image);
    }
  }
}

double mean_radius(std::span<const Reach> reaches) {
  double sum = 0;
  for (const Reach& reach : reaches) sum += reach.radius;
  return reaches.empty() ? 0 : sum / static_cast<double>(reaches.size());
}

}  // namespace weft
