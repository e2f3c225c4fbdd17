#include "grid/transpose.h"

#include <span>
#include <utility>

namespace weft {

template <class T>
Transpose<T>::Transpose(const Communicator& communicator, std::vector<Partner> partners, int fields,
                        bool talks)
    : communicator_(communicator), partners_(std::move(partners)), talks_(talks) {
  std::size_t end = 0;
  for (const Partner& partner : partners_) {
    const std::size_t first = end;
    if (partner.rank == communicator.rank()) {
      own_part_ = starts_.size();
    } else {
      end += fields * partner.numbers[0];
    }
    starts_.push_back({first, end});
    end += fields * partner.numbers[1];
  }
  numbers_.resize(end);
}

template <class T>
void Transpose<T>::bring_to(Side side, int fields) {
  if (!talks_ || fields == 0) return;
  const auto blocks = [&](Side of, std::size_t part) {
    return std::as_writable_bytes(std::span(block(of, part, 0), block(of, part, fields)));
  };
  const Side other = side == Side::space ? Side::modes : Side::space;
  const std::size_t count = partners_.size();
  std::vector<Communicator::Message<const std::byte>> sends;
  std::vector<Communicator::Message<std::byte>> receives;
  for (std::size_t shift = 1; shift < count; ++shift) {
    const std::size_t to = (own_part_ + shift) % count;
    const std::size_t from = (own_part_ + count - shift) % count;
    sends.push_back({partners_[to].rank, blocks(other, to)});
    receives.push_back({partners_[from].rank, blocks(side, from)});
  }
  communicator_.exchange(sends, receives);
}

template class Transpose<float>;
template class Transpose<double>;

}  // namespace weft
