// A snapshot has fields of eight bytes in the machine's own order:
//
//   format 2   Header, the number of states, a NamedState for each, the warm start, a checksum
//   format 1   Header, the values of the essential states, the warm start, a checksum
//
// States are matched by name, so that a snapshot outlasts versions that add some. The essential
// ones, those of converters and batteries that format 1 had, identify the grid and must all agree.

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <string_view>

#include "bindings/c/boundary.hpp"
#include "bindings/c/controller.hpp"

namespace railwatt::c {
namespace {

using Bytes = std::span<const std::byte>;
using Hash = std::uint64_t;

constexpr std::uint64_t signature = 0x747461776c696172;  // "railwatt", little-endian
constexpr std::uint64_t snapshot_format = 2;
constexpr std::int64_t never = -1;

struct Header {
  std::uint64_t signature = 0;
  std::uint64_t format = 0;
  Hash essential_names = 0;
  std::int64_t last_step = never;
};

struct NamedState {
  Hash name = 0;
  double value = 0;
};

/// FNV-1a.
Hash hash(Bytes bytes, Hash value = 0xcbf29ce484222325) {
  for (const std::byte byte : bytes) value = (value ^ std::to_integer<Hash>(byte)) * 0x100000001b3;
  return value;
}

Bytes with_null(const std::string& name) {
  return std::as_bytes(std::span(name.c_str(), name.size() + 1));
}

bool is_essential(const Grid& grid, std::string_view name) {
  const std::string_view id = name.substr(0, name.rfind('.'));
  const std::string_view state = name.substr(id.size() + 1);
  const auto has_id = [&](const auto& item) { return item.id == id; };
  if (state == "energy_mwh") return std::ranges::any_of(grid.batteries, has_id);
  return (state == "previous_mw" || state == "delivered_mwh") &&
         std::ranges::any_of(grid.converters, has_id);
}

Hash hash_of_essential_names(const Grid& grid) {
  Hash value = hash({});
  for (const std::string& name : grid.state_names) {
    if (is_essential(grid, name)) value = hash(with_null(name), value);
  }
  return value;
}

[[noreturn]] void refuse_damage() {
  refuse("the snapshot is damaged or incomplete");
}

/// Cuts `count` values off the front of `bytes`.
template <class T>
Bytes cut(Bytes& bytes, std::uint64_t count) {
  if (count > bytes.size() / sizeof(T)) refuse_damage();
  const Bytes front = bytes.first(count * sizeof(T));
  bytes = bytes.subspan(front.size());
  return front;
}

/// Cuts off one value, which need not be aligned.
template <class T>
T take(Bytes& bytes) {
  std::array<std::byte, sizeof(T)> copy{};
  std::ranges::copy(cut<T>(bytes, 1), copy.begin());
  return std::bit_cast<T>(copy);
}

std::size_t snapshot_size(const railwatt_controller& controller) {
  return sizeof(Header) + sizeof(std::uint64_t) +
         controller.state.values.size() * sizeof(NamedState) +
         controller.warm_start.size() * sizeof(double) + sizeof(Hash);
}

void save(railwatt_controller& controller, std::span<std::byte> snapshot) {
  if (snapshot.size() != snapshot_size(controller))
    refuse("a snapshot takes {} bytes, not {}", snapshot_size(controller), snapshot.size());
  const Header header{
      .signature = signature,
      .format = snapshot_format,
      .essential_names = hash_of_essential_names(controller.grid),
      .last_step = controller.last_step ? controller.last_step->time_since_epoch().count() : never};
  controller.solver.save_warm_start(controller.warm_start);

  auto end = snapshot.begin();
  const auto put = [&](const auto& value) {
    end = std::ranges::copy(std::as_bytes(std::span(&value, 1)), end).out;
  };
  const std::vector<std::string>& names = controller.grid.state_names;
  put(header);
  put(std::uint64_t{names.size()});
  for (std::size_t k = 0; k < names.size(); ++k) {
    put(NamedState{hash(with_null(names[k])), controller.state.values[k]});
  }
  for (const double number : controller.warm_start) put(number);
  put(hash({snapshot.begin(), end}));
}

/// Checks the whole snapshot, and leaves what stands between header and checksum in `bytes`.
Header unwrap(Bytes& bytes) {
  const Bytes whole = bytes;
  const bool is_long_enough = whole.size() >= sizeof(Header) + sizeof(Hash);
  const Header header = is_long_enough ? take<Header>(bytes) : Header{};
  if (header.signature != signature) refuse("these bytes are no snapshot of a controller");
  if (header.format < 1 || header.format > snapshot_format) {
    refuse("the snapshot has format {}; this version reads 1 to {}", header.format,
           snapshot_format);
  }
  Bytes checksum = whole.last(sizeof(Hash));
  if (take<Hash>(checksum) != hash(whole.first(whole.size() - sizeof(Hash)))) refuse_damage();
  bytes = bytes.first(bytes.size() - sizeof(Hash));
  return header;
}

/// Its warm start belongs to the solver of version 0.1, and is left out.
void restore_format_1(railwatt_controller& controller, Bytes bytes) {
  const std::vector<std::string>& names = controller.grid.state_names;
  const auto is_saved = [&](const std::string& name) {
    return is_essential(controller.grid, name);
  };
  Bytes values = cut<double>(bytes, std::ranges::count_if(names, is_saved));
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (is_saved(names[k])) controller.state.values[k] = take<double>(values);
  }
  controller.solver.restore_warm_start({});
}

void restore_format_2(railwatt_controller& controller, Bytes bytes) {
  const std::vector<std::string>& names = controller.grid.state_names;
  const auto count = take<std::uint64_t>(bytes);
  const Bytes states = cut<NamedState>(bytes, count);
  for (std::size_t k = 0; k < names.size(); ++k) {
    const Hash name = hash(with_null(names[k]));
    for (Bytes rest = states; !rest.empty();) {
      const auto saved = take<NamedState>(rest);
      if (saved.name == name) controller.state.values[k] = saved.value;
    }
  }
  std::span warm_start(controller.warm_start);
  if (bytes.size() != warm_start.size_bytes()) warm_start = {};
  for (double& number : warm_start) number = take<double>(bytes);
  controller.solver.restore_warm_start(warm_start);
}

void restore(railwatt_controller& controller, Bytes bytes) {
  const Header header = unwrap(bytes);
  if (header.essential_names != hash_of_essential_names(controller.grid))
    refuse("the snapshot is of a grid with other batteries or converters, or in another order");
  if (header.format == 1) {
    restore_format_1(controller, bytes);
  } else {
    restore_format_2(controller, bytes);
  }
  controller.last_step.reset();
  if (header.last_step != never) controller.last_step = Time(Time::duration(header.last_step));
  std::fill(controller.measured.begin(), controller.measured.end(), false);
  controller.plan = nullptr;
}

}  // namespace
}  // namespace railwatt::c

using namespace railwatt::c;

size_t railwatt_controller_snapshot_size(const railwatt_controller* controller) {
  return controller != nullptr ? snapshot_size(*controller) : 0;
}

railwatt_error railwatt_controller_save(railwatt_controller* controller, void* snapshot,
                                        size_t size) {
  return guarded([&] {
    save(*not_null(controller, "controller"),
         {not_null(static_cast<std::byte*>(snapshot), "snapshot"), size});
  });
}

railwatt_error railwatt_controller_restore(railwatt_controller* controller, const void* snapshot,
                                           size_t size) {
  return guarded([&] {
    restore(*not_null(controller, "controller"),
            {not_null(static_cast<const std::byte*>(snapshot), "snapshot"), size});
  });
}
