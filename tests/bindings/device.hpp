#pragma once

// What a program on a device would do, through the C interface alone.

#include <railwatt/railwatt.h>

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace railwatt::test {

inline constexpr std::int64_t midnight = 1715558400;  // 2024-05-13 UTC
inline constexpr std::int64_t quarter_hour = 900;

/// Throws the message of any error.
void check(railwatt_error error);

struct Destroy {
  void operator()(railwatt_grid* grid) const { railwatt_grid_destroy(grid); }
  void operator()(railwatt_controller* handle) const { railwatt_controller_destroy(handle); }
  void operator()(railwatt_qp* qp) const { railwatt_qp_destroy(qp); }
};
using GridHandle = std::unique_ptr<railwatt_grid, Destroy>;
using ControllerHandle = std::unique_ptr<railwatt_controller, Destroy>;

struct Key {
  std::string name;
  double value = 0;
};

[[nodiscard]] GridHandle new_grid();
void set(railwatt_grid* grid, const std::string& id, const std::vector<Key>& keys);
void add(railwatt_grid* grid, const char* kind, const std::string& id, const std::string& area,
         const std::vector<Key>& keys);
[[nodiscard]] ControllerHandle new_controller(const railwatt_grid* grid, int stages, int scenarios,
                                              const railwatt_settings* settings = nullptr);

struct Shape {
  int areas = 4;
  int stages = 8;
  int scenarios = 3;
  int chords = 0;  ///< lines across the ring, at scattered places
};

/// An invented ring of areas. Every other one has a converter, and every third a battery, a plant
/// or a renewable. Losses, peaks, ramps, gate closure and tracking are all on.
[[nodiscard]] GridHandle ring_grid(const Shape& shape);

/// A controller for ring_grid(), with its inputs looked up. Only the constructor allocates.
class Device {
 public:
  explicit Device(const Shape& shape, const railwatt_settings* settings = nullptr);

  /// Gives the inputs of the day's k-th instant, and steps.
  railwatt_outcome step(int k, double load_factor = 1, double price_shift = 0);

  /// Of the first converter.
  [[nodiscard]] double power_mw() const;
  [[nodiscard]] railwatt_controller* get() const { return controller_.get(); }

 private:
  Shape shape_;
  ControllerHandle controller_;
  std::vector<railwatt_input> loads_;
  std::vector<railwatt_input> prices_;
  railwatt_quantity power_{};
  std::vector<double> series_;
};

}  // namespace railwatt::test
