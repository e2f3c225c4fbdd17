// Wall-clock time by phase. It is only ever reported: no choice may depend on it.
#pragma once

#include <chrono>
#include <span>
#include <string_view>
#include <vector>

namespace weft {

/// The seconds that an object has spent in each of its phases since it was made.
class Timers {
 public:
  /// Adds its own lifetime to a phase.
  class Scope {
   public:
    explicit Scope(double& seconds) : seconds_(seconds) {}
    ~Scope() { seconds_ += elapsed(); }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

    double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

   private:
    using Clock = std::chrono::steady_clock;
    double& seconds_;
    Clock::time_point start_ = Clock::now();
  };

  /// The names must outlive the timers.
  explicit Timers(std::vector<std::string_view> phases);

  [[nodiscard]] Scope time(std::string_view phase) { return Scope(seconds_[find(phase)]); }

  template <class Work>
  decltype(auto) time(std::string_view phase, const Work& work) {
    const Scope scope = time(phase);
    return work();
  }

  std::span<const std::string_view> phases() const { return phases_; }
  double seconds(std::string_view phase) const { return seconds_[find(phase)]; }

 private:
  std::size_t find(std::string_view phase) const;

  std::vector<std::string_view> phases_;
  std::vector<double> seconds_;
};

}  // namespace weft
