#include "grid/line_transform.h"

#include <fftw3.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <mutex>

#include "base/buffer.h"
#include "base/error.h"

#if !WEFT_OWN_FFTW
// These exist only if the host has linked FFTW's threads.
#pragma weak fftw_planner_nthreads
#pragma weak fftw_plan_with_nthreads
#pragma weak fftwf_planner_nthreads
#pragma weak fftwf_plan_with_nthreads
#endif

namespace weft {
namespace {

template <class T>
struct Library;

#define WEFT_FFTW_LIBRARY(Real, prefix)                                                       \
  template <>                                                                                 \
  struct Library<Real> {                                                                      \
    using Plan = prefix##plan;                                                                \
    using Complex = prefix##complex;                                                          \
    static constexpr auto plan = prefix##plan_guru_dft;                                       \
    static constexpr auto execute = prefix##execute_dft;                                      \
    static constexpr auto destroy = prefix##destroy_plan;                                     \
    [[maybe_unused]] static constexpr auto export_wisdom = prefix##export_wisdom_to_string;   \
    [[maybe_unused]] static constexpr auto import_wisdom = prefix##import_wisdom_from_string; \
    [[maybe_unused]] static constexpr auto forget_wisdom = prefix##forget_wisdom;             \
    [[maybe_unused]] static constexpr auto threads = prefix##planner_nthreads;                \
    [[maybe_unused]] static constexpr auto set_threads = prefix##plan_with_nthreads;          \
  }

WEFT_FFTW_LIBRARY(double, fftw_);
WEFT_FFTW_LIBRARY(float, fftwf_);

/// FFTW's planner is not thread-safe.
std::mutex planner_mutex;

/// Sets aside the wisdom and the thread count of a host that shares our copy of FFTW, since even
/// estimated plans would follow them.
template <class T>
class CleanPlanner {
 public:
  CleanPlanner(const CleanPlanner&) = delete;
  CleanPlanner& operator=(const CleanPlanner&) = delete;

#if WEFT_OWN_FFTW
  CleanPlanner() = default;
#else
  CleanPlanner() : wisdom_(Library<T>::export_wisdom()) {
    if (wisdom_ == nullptr) throw std::bad_alloc();
    Library<T>::forget_wisdom();
    if (Library<T>::threads != nullptr) threads_ = Library<T>::threads();
    if (threads_ > 1) Library<T>::set_threads(1);
  }

  ~CleanPlanner() {
    if (threads_ > 1) Library<T>::set_threads(threads_);
    Library<T>::forget_wisdom();
    Library<T>::import_wisdom(wisdom_);
    std::free(wisdom_);
  }

 private:
  char* wisdom_;
  int threads_ = 1;
#endif
};

template <class T>
auto* as_fftw(std::complex<T>* numbers) {
  return reinterpret_cast<typename Library<T>::Complex*>(numbers);
}

int batch_for(int lines) {
  constexpr int most = 8;
  const int batches = std::max(1, (lines + most - 1) / most);
  return std::max(1, (lines + batches - 1) / batches);
}

}  // namespace

template <class T>
FftPlan<T>::FftPlan(int length, int lines, int sign, Layout input, Layout output, int interleaved) {
  const auto room = [&](Layout layout) {
    return std::size_t{1} * length * layout.step + std::size_t{1} * lines * layout.pitch;
  };
  Buffer<std::complex<T>> from(room(input));
  Buffer<std::complex<T>> to(room(output));
  const fftw_iodim along{length / interleaved, input.step * interleaved, output.step * interleaved};
  const std::array<fftw_iodim, 2> batch{
      {{interleaved, input.step, output.step}, {lines, input.pitch, output.pitch}}};
  const std::lock_guard lock(planner_mutex);
  [[maybe_unused]] const CleanPlanner<T> planner;
  plan_ = Library<T>::plan(1, &along, 2, batch.data(), as_fftw(from.data()), as_fftw(to.data()),
                           sign, FFTW_ESTIMATE);
  if (plan_ == nullptr) fail(Status::unsupported, "FFTW has no transform of length {}", length);
}

template <class T>
FftPlan<T>::~FftPlan() {
  const std::lock_guard lock(planner_mutex);
  Library<T>::destroy(static_cast<typename Library<T>::Plan>(plan_));
}

template <class T>
void FftPlan<T>::run(std::complex<T>* input, std::complex<T>* output) const {
  Library<T>::execute(static_cast<typename Library<T>::Plan>(plan_), as_fftw(input),
                      as_fftw(output));
}

template <class T>
LineTransform<T>::LineTransform(int length, int lines)
    : batch_(batch_for(lines)),
      pitch_(line_pitch(length)),
      forward_(length, batch_, FFTW_FORWARD, {1, pitch_}, {1, pitch_}),
      backward_(length, batch_, FFTW_BACKWARD, {1, pitch_}, {1, pitch_}) {}

template class FftPlan<float>;
template class FftPlan<double>;
template class LineTransform<float>;
template class LineTransform<double>;

int fast_size(int least) {
  if (least <= 2) return std::max(least, 1);
  for (int size = (least + 3) / 4 * 4;; size += 4) {
    int rest = size % 7 == 0 ? size / 7 : size;
    for (const int factor : {2, 3, 5}) {
      while (rest % factor == 0) rest /= factor;
    }
    if (rest == 1) return size;
  }
}

}  // namespace weft
