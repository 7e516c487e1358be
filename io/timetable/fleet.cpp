#include "io/timetable/fleet.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string>

#include "io/text/words.hpp"

namespace railwatt::timetable {
namespace {

using synthesis::Train;

struct Figure {
  std::string_view key;
  double Train::* member;
  double least;
  double most;
  Need need = Need::required;
};

constexpr auto figures = std::to_array<Figure>({
    {"mass_t", &Train::mass_t, 0.001, 100'000},
    {"rotating_mass_factor", &Train::rotating_mass_factor, 0.1, 10},
    {"davis_a_kn", &Train::davis_a_kn, 0, 10'000},
    {"davis_b_kn_per_kmh", &Train::davis_b_kn_per_kmh, 0, 100},
    {"davis_c_kn_per_kmh2", &Train::davis_c_kn_per_kmh2, 0, 1},
    {"acceleration_ms2", &Train::acceleration_ms2, 0.001, 100},
    {"braking_ms2", &Train::braking_ms2, 0.001, 100},
    {"max_speed_kmh", &Train::max_speed_kmh, 1, 10'000, Need::optional},
    {"max_power_mw", &Train::max_power_mw, 0.001, 1'000, Need::optional},
    {"efficiency", &Train::efficiency, 0.01, 1},
    {"regen_fraction", &Train::regen_fraction, 0, 1},
    {"auxiliary_kw", &Train::auxiliary_kw, 0, 100'000},
});

/// `like` may name one of `models`.
TrainType read_train(const CaseTable& table, const Fleet& siblings, const Fleet& models) {
  const std::optional<int> model = named_train(table, "like", Need::optional, models);
  Train train = model ? models[*model].train : Train{};
  train.id = table.text("id", Need::required).value_or("");
  if (std::ranges::any_of(siblings, [&](auto& other) { return other.train.id == train.id; })) {
    table.fault("id", "another train has this id");
  }
  for (const auto& [key, member, least, most, need] : figures) {
    const auto value = table.number(key, least, most, table.has("like") ? Need::optional : need);
    train.*member = value.value_or(train.*member);
  }
  const std::optional<double> electric = table.number("electric", Range::on_off);
  return {train, electric ? *electric == 1 : !model || models[*model].electric};
}

Fleet read_library(const CaseTable& timetable) {
  Fleet library;
  for (const CaseTable& table : timetable.included("train_library").tables("train")) {
    library.push_back(read_train(table, library, library));
  }
  return library;
}

}  // namespace

std::optional<int> named_train(const CaseTable& table, std::string_view key, Need need,
                               const Fleet& fleet) {
  const std::optional<std::string> id = table.text(key, need);
  if (!id) return std::nullopt;
  std::vector<std::string> ids;
  for (const TrainType& type : fleet) {
    if (type.train.id == *id) return static_cast<int>(ids.size());
    ids.push_back(type.train.id);
  }
  table.fault(key, fmt::format("there is no train {}{}", in_quotes(*id), suggestion(*id, ids)));
  return std::nullopt;
}

Fleet read_fleet(const CaseTable& top) {
  Fleet all = read_library(top.table("timetable"));
  Fleet own;
  for (const CaseTable& table : top.tables("train")) {
    own.push_back(read_train(table, own, all));
    own.back().filter.emplace(table);
    all.insert(all.begin() + (std::ssize(own) - 1), own.back());
  }
  return all;
}

}  // namespace railwatt::timetable
