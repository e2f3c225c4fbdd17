// Batches of one-dimensional FFTs. This is the one place that calls FFTW.
#pragma once

#include <complex>
#include <cstddef>

namespace weft {

/// Transforms `batch()` lines of complex numbers that start `pitch()` apart, from one Buffer into
/// another, unnormalised. The plans depend on the sizes alone, so results repeat bit for bit. Any
/// number of threads may use it at once.
template <class T>
class LineTransform {
 public:
  using Complex = std::complex<T>;

  /// Chooses a small batch that covers this many lines with little waste.
  LineTransform(int length, int lines);

  int batch() const { return batch_; }
  std::size_t pitch() const { return pitch_; }
  /// How many numbers a batch takes. A batch may start at any multiple of this in a Buffer.
  std::size_t room() const { return (batch_ * pitch_ + 7) / 8 * 8; }

  /// Sums with exp(-i k x), and `backward` with exp(i k x). Both keep their input.
  void forward(Complex* input, Complex* output) const { forward_.run(input, output); }
  void backward(Complex* input, Complex* output) const { backward_.run(input, output); }

 private:
  class Plan {
   public:
    Plan(const LineTransform& lines, int length, int sign);
    ~Plan();
    Plan(const Plan&) = delete;
    Plan& operator=(const Plan&) = delete;

    void run(Complex* input, Complex* output) const;

   private:
    void* plan_;
  };

  int batch_;
  std::size_t pitch_;
  Plan forward_, backward_;
};

/// The least size from `least` on that has only small factors, and so transforms fast.
int fast_size(int least);

}  // namespace weft
