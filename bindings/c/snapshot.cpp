// A snapshot is a Header, the states, the warm start and a checksum of all three: fields of eight
// bytes in the machine's own order.

#include <algorithm>
#include <cstring>
#include <span>

#include "bindings/c/boundary.hpp"
#include "bindings/c/controller.hpp"

namespace railwatt::c {
namespace {

using Bytes = std::span<const std::byte>;
using Hash = std::uint64_t;

constexpr std::uint64_t signature = 0x747461776c696172;  // "railwatt", little-endian
constexpr std::uint64_t snapshot_format = 1;
constexpr std::int64_t never = -1;

struct Header {
  std::uint64_t signature = 0;
  std::uint64_t format = 0;
  Hash state_names = 0;
  std::int64_t last_step = never;
};

/// FNV-1a.
Hash hash(Bytes bytes, Hash value = 0xcbf29ce484222325) {
  for (const std::byte byte : bytes) value = (value ^ std::to_integer<Hash>(byte)) * 0x100000001b3;
  return value;
}

Hash hash_of_state_names(const Grid& grid) {
  Hash value = hash({});
  for (const std::string& name : grid.state_names)
    value = hash(std::as_bytes(std::span(name.c_str(), name.size() + 1)), value);
  return value;
}

/// Copies from the front of `bytes`, which need not be aligned, and drops what it has read.
template <class T>
void take(Bytes& bytes, std::span<T> values) {
  std::ranges::copy(bytes.first(values.size_bytes()), std::as_writable_bytes(values).begin());
  bytes = bytes.subspan(values.size_bytes());
}

std::size_t snapshot_size(const railwatt_controller& controller) {
  const std::size_t values = controller.state.values.size() + controller.warm_start.size();
  return sizeof(Header) + values * sizeof(double) + sizeof(Hash);
}

void save(railwatt_controller& controller, std::span<std::byte> snapshot) {
  if (snapshot.size() != snapshot_size(controller))
    refuse("a snapshot takes {} bytes, not {}", snapshot_size(controller), snapshot.size());
  const Header header{
      .signature = signature,
      .format = snapshot_format,
      .state_names = hash_of_state_names(controller.grid),
      .last_step = controller.last_step ? controller.last_step->time_since_epoch().count() : never};
  controller.solver.save_warm_start(controller.warm_start);

  auto end = snapshot.begin();
  const auto put = [&](auto values) { end = std::ranges::copy(std::as_bytes(values), end).out; };
  put(std::span(&header, 1));
  put(std::span(controller.state.values));
  put(std::span(controller.warm_start));
  const Hash checksum = hash({snapshot.begin(), end});
  put(std::span(&checksum, 1));
}

/// Checks the whole snapshot, and leaves the states and the warm start in `bytes`.
Header unwrap(Bytes& bytes) {
  const Bytes whole = bytes;
  Header header;
  if (whole.size() >= sizeof(Header) + sizeof(Hash)) take(bytes, std::span(&header, 1));
  if (header.signature != signature) refuse("these bytes are no snapshot of a controller");
  if (header.format != snapshot_format)
    refuse("the snapshot has format {}; this version reads {}", header.format, snapshot_format);
  Hash checksum = 0;
  std::memcpy(&checksum, whole.last(sizeof(Hash)).data(), sizeof(Hash));
  if (checksum != hash(whole.first(whole.size() - sizeof(Hash))))
    refuse("the snapshot is damaged or incomplete");
  bytes = bytes.first(bytes.size() - sizeof(Hash));
  return header;
}

void restore(railwatt_controller& controller, Bytes bytes) {
  const Header header = unwrap(bytes);
  const std::span states(controller.state.values);
  if (header.state_names != hash_of_state_names(controller.grid) ||
      bytes.size() < states.size_bytes()) {
    refuse("the snapshot is of a grid with other batteries or converters, or in another order");
  }
  take(bytes, states);

  std::span warm_start(controller.warm_start);
  if (bytes.size() != warm_start.size_bytes()) warm_start = {};
  take(bytes, warm_start);
  controller.solver.restore_warm_start(warm_start);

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
