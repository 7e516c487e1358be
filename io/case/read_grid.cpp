#include "io/case/read_grid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "io/text/words.hpp"
#include "model/limits.hpp"

namespace railwatt {
namespace {

/// A day-ahead plan does not read what an earlier one has written, which may not exist yet.
bool is_needed(const CaseTable& table, std::string_view key, Planned planned, Purpose purpose) {
  if (purpose != Purpose::schedule) return purpose != Purpose::synth;
  return planned == Planned::no ||
         (planned == Planned::refined && !table.is_series_from(key, "day_ahead.csv"));
}

GeoPoint geo_point(const CaseTable& table, std::string_view key, const std::vector<double>& pair) {
  if (std::abs(pair[0]) > 90 || std::abs(pair[1]) > 180) {
    table.fault(key, fmt::format("{} holds [{}, {}], which is not [latitude, longitude] in degrees",
                                 key, pair[0], pair[1]));
  }
  return {pair[0], pair[1]};
}

/// Reads the items into a grid, each kind by its keys().
class ItemReader {
 public:
  ItemReader(Grid& grid, Purpose purpose) : grid_(&grid), purpose_(purpose) {}

  template <class Kind>
  void read(const CaseTable& table) {
    const std::string id = table.text("id", Need::required).value_or("");
    const bool stands_in_area = std::is_base_of_v<Asset, Kind> && !std::is_same_v<Kind, Area>;
    Kind& item = add<Kind>(*grid_, id, stands_in_area ? area(table, "area") : 0);
    for (const Key<Kind>& key : Kind::keys()) {
      std::visit([&](auto member) { read_key(table, key, item, item.*member); }, key.member);
    }
    read_own_keys(table, item);
  }

  /// The position of the area that `key` names; -1 after a fault.
  [[nodiscard]] int area(const CaseTable& table, std::string_view key) const {
    const std::optional<std::string> id = table.text(key, Need::required);
    if (!id) return -1;
    const auto found = std::ranges::find(area_ids_, *id);
    if (found != area_ids_.end()) return static_cast<int>(found - area_ids_.begin());
    // A suggestion compares with every area, which is too slow for a flood of faults.
    const bool suggest = ++unknown_areas_ <= 100;
    table.fault(key, fmt::format("{} is {}, which is an unknown area{}", key, in_quotes(*id),
                                 suggest ? suggestion(*id, area_ids_) : ""));
    return -1;
  }

 private:
  template <class Kind, class Number>
  void read_key(const CaseTable& table, const Key<Kind>& key, Kind& /*item*/, Number& number) {
    if (const auto value = table.number(key.name, key.range, key.need)) number = double{*value};
    if (table.has_fault(key.name)) number = unknown;
  }

  template <class Kind>
  void read_key(const CaseTable& table, const Key<Kind>& key, Kind& /*item*/, std::string& text) {
    text = table.text(key.name).value_or("");
  }

  template <class Kind>
  void read_key(const CaseTable& table, const Key<Kind>& key, Kind& /*item*/, IdList& ids) {
    ids = table.texts(key.name);
  }

  template <class Kind>
  void read_key(const CaseTable& table, const Key<Kind>& key, Kind& item, InputId& /*id*/) {
    if (!is_needed(table, key.name, key.planned, purpose_)) {
      table.pass_over(key.name);
      if (key.role == Role::measured) table.pass_over(forecast_key(key.name));
      return;
    }
    const std::optional<Series> series = table.series(key.name, key.range, key.need, key.role);
    if (series || table.has_fault(key.name))
      input_of(*grid_, item, key).series = series.value_or(Series::constant(unknown));
    if (key.role == Role::measured)
      input_of(*grid_, item, key).forecast = table.series(forecast_key(key.name), key.range);
  }

  static void read_own_keys(const CaseTable& /*table*/, Item& /*item*/) {}

  void read_own_keys(const CaseTable& table, Area& area) {
    area_ids_.push_back(area.id);
    area.process = table.integer("process", 0, limits::processes - 1);
    for (const auto& point :
         table.rows("feed_points", 2).value_or(std::vector<std::vector<double>>())) {
      area.feed_points.push_back(geo_point(table, "feed_points", point));
    }
    const auto position = table.numbers("position", Range::any);
    if (position && position->size() == 2) {
      area.position = geo_point(table, "position", *position);
    } else if (position) {
      table.fault("position", "position must be [latitude, longitude] in degrees");
    }
  }

  void read_own_keys(const CaseTable& table, Line& line) const {
    line.from = area(table, "from");
    line.to = area(table, "to");
  }

  Grid* grid_;
  Purpose purpose_;
  std::vector<std::string> area_ids_;
  mutable int unknown_areas_ = 0;
};

/// Its range is checked with the grid.
void read_setting(const CaseTable& table, std::string_view key, double& value, Range /*range*/) {
  value = table.number(key, Range::any).value_or(value);
}

template <class Whole>
void read_setting(const CaseTable& table, std::string_view key, Whole& value, WholeRange range) {
  if (const auto given = table.integer(key, range.least, range.most))
    value = static_cast<int>(*given);
}

template <class Choice>
void read_setting(const CaseTable& table, std::string_view key, Choice& value, Words words) {
  if (const auto given = table.choice(key, words)) value = static_cast<Choice>(*given);
}

void read_settings(const CaseTable& top, const ItemReader& items, Grid& grid) {
  const CaseTable network = top.table("network");
  if (network.has("reference")) grid.network.reference = items.area(network, "reference");
  for_each_setting(grid, [&](const Setting& setting, auto& value, auto values) {
    read_setting(top.table(setting.table), setting.key, value, values);
  });
  // It is a choice among three, and may also be written as text.
  if (const auto k = top.table("market").choice("settlement_minutes", {"15", "30", "60"}))
    grid.market.settlement_minutes = 15 << *k;
}

}  // namespace

Grid read_grid(const CaseTable& top, Purpose purpose) {
  Grid grid;
  ItemReader items(grid, purpose);
  for_each_kind(grid, [&]<class Kind>(const std::vector<Kind>& /*items*/) {
    for (const CaseTable& table : top.tables(Kind::kind)) items.read<Kind>(table);
  });
  read_settings(top, items, grid);
  complete(grid);
  report(top, grid_faults(grid));
  return grid;
}

std::int64_t count_item_tables(const CaseTable& top) {
  const Grid kinds;
  std::int64_t count = 0;
  for_each_kind(kinds, [&]<class Kind>(const std::vector<Kind>& /*items*/) {
    count += std::ssize(top.tables(Kind::kind));
  });
  return count;
}

void report(const CaseTable& top, const std::vector<GridFault>& faults) {
  std::map<std::string_view, std::vector<CaseTable>> tables;
  for (const GridFault& fault : faults) {
    auto& of_kind = tables[fault.kind];
    if (of_kind.empty() && fault.index >= 0) of_kind = top.tables(fault.kind);
    if (of_kind.empty()) of_kind = {fault.kind.empty() ? top : top.table(fault.kind)};
    const CaseTable& table = of_kind[std::max(fault.index, 0)];
    if (fault.key.empty() || !table.has_fault(fault.key)) table.fault(fault.key, fault.text);
  }
}

std::string forecast_key(std::string_view measured_key) {
  return std::string(measured_key).insert(measured_key.rfind('_'), "_forecast");
}

}  // namespace railwatt
