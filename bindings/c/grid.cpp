// Describing a grid by names. Kinds and keys come from the model's own lists.

#include "bindings/c/grid.hpp"

#include <algorithm>
#include <cmath>

#include "bindings/c/boundary.hpp"
#include "model/grid/validate.hpp"

namespace railwatt::c {
namespace {

void list(std::string& names, std::string_view name) {
  names.append(names.empty() ? "" : ", ").append(name);
}

int find_area(const Grid& grid, std::string_view id) {
  const auto area = std::ranges::find(grid.areas, id, &Area::id);
  if (area == grid.areas.end()) refuse("there is no area \"{}\"; add it first", id);
  return area->area;
}

/// Adds an item whose required keys have no value yet.
template <class Kind>
Kind& add_blank(Grid& grid, std::string_view id, int area = 0) {
  for_each_item(grid, [&](const auto& item) {
    if (item.id == id) refuse("the {} \"{}\" already has this id", item.kind, id);
  });
  Kind& item = add<Kind>(grid, std::string(id), area);
  for (const Key<Kind>& key : Kind::keys()) {
    if (key.need != Need::required) continue;
    if (const auto* number = std::get_if<double Kind::*>(&key.member)) {
      item.** number = unknown;
    } else {
      input_of(grid, item, key).series.samples = std::make_shared<Samples>();  // all gaps
    }
  }
  return item;
}

/// `area` is null for the kinds that stand in none.
void add_asset(Grid& grid, std::string_view kind, std::string_view id, const char* area) {
  bool added = false;
  std::string kinds;
  for_each_kind(grid, [&]<class Kind>(const std::vector<Kind>&) {
    if constexpr (!std::is_same_v<Kind, Area> && !std::is_same_v<Kind, Line>) {
      list(kinds, Kind::kind);
      if (Kind::kind != kind) return;
      if (!std::is_base_of_v<Asset, Kind> && area != nullptr)
        refuse("a {} stands in no area; give NULL", kind);
      add_blank<Kind>(grid, id,
                      std::is_base_of_v<Asset, Kind> ? find_area(grid, not_null(area, "area")) : 0);
      added = true;
    }
  });
  if (!added) refuse("there is no kind of asset \"{}\"; the kinds are {}", kind, kinds);
}

/// Calls visit(item, key, member) for <id>.<key>. False if no item has the id.
template <class Visit>
bool visit_key(Grid& grid, std::string_view name, const Visit& visit) {
  const std::size_t dot = name.rfind('.');
  bool found = false;
  for_each_item(grid, [&]<class Kind>(Kind& item) {
    if (dot == std::string_view::npos || item.id != name.substr(0, dot)) return;
    std::string names;
    for (const Key<Kind>& key : Kind::keys()) {
      list(names, key.name);
      if (key.name != name.substr(dot + 1)) continue;
      std::visit([&](auto member) { visit(item, key, item.*member); }, key.member);
      found = true;
    }
    if (!found) {
      refuse(R"({} "{}": there is no key "{}"; the keys are {})", Kind::kind, item.id,
             name.substr(dot + 1), names);
    }
  });
  return found;
}

/// Calls visit(place, values) for <table>.<key>. False if there is no such setting.
template <class Visit>
bool visit_setting(Grid& grid, std::string_view name, const Visit& visit) {
  bool found = false;
  for_each_setting(grid, [&](const Setting& setting, auto& place, auto values) {
    if (name != fmt::format("{}.{}", setting.table, setting.key)) return;
    visit(place, values);
    found = true;
  });
  return found;
}

int whole_number(std::string_view name, double value) {
  if (!admits(Range::any, value) || value != std::round(value))
    refuse("{} is {}, but must be a whole number", name, value);
  return static_cast<int>(value);
}

/// False if `name` is no setting. Most ranges are checked with the whole grid.
bool set_setting(railwatt_grid& grid, std::string_view name, double value) {
  if (name == "solver.zones") {
    if (!(value >= 1)) refuse("{} is {}, but must be at least 1", name, value);
    grid.zones = whole_number(name, value);
  } else if (name == "security.capacity") {
    if (!(value >= 1 && value <= limits::security_capacity))
      refuse("{} is {}, but must lie between 1 and {}", name, value, limits::security_capacity);
    grid.security_capacity = whole_number(name, value);
  } else if (name == "market.settlement_minutes") {
    grid.market.settlement_minutes = whole_number(name, value);
  } else if (name == "time.utc_offset_minutes") {
    if (!(std::abs(value) <= 24 * 60)) refuse("{} is {}, but must be within a day", name, value);
    const std::chrono::seconds offset = std::chrono::minutes(whole_number(name, value));
    grid.costs.calendar.offset = [offset](Time) { return offset; };
  } else {
    return visit_setting(grid, name, [&]<class Values>(auto& place, Values) {
      if constexpr (std::is_same_v<Values, Words>) {
        refuse("{} is a word; set it with railwatt_grid_set_text", name);
      } else if constexpr (std::is_same_v<Values, WholeRange>) {
        place = whole_number(name, value);
      } else {
        place = value;
      }
    });
  }
  return true;
}

void set_number(railwatt_grid& grid, std::string_view name, double value) {
  const auto set = [&]<class Member>(auto& item, const auto& key, Member& member) {
    if constexpr (std::is_same_v<Member, std::string> || std::is_same_v<Member, IdList>) {
      refuse("{} is text; set it with railwatt_grid_set_text", name);
    } else if (!admits(key.range, value)) {
      refuse("{} \"{}\": {} {}", item.kind, item.id, key.name, objection(key.range, value));
    } else if constexpr (std::is_same_v<Member, InputId>) {
      input_of(grid, item, key).series = Series::constant(value);
    } else {
      member = value;
    }
  };
  if (!set_setting(grid, name, value) && !visit_key(grid, name, set))
    refuse("\"{}\" is neither a numeric setting nor <id>.<key> of an added item", name);
}

/// "a, b" names a and b.
std::vector<std::string> ids_in(std::string_view text) {
  std::vector<std::string> ids;
  for (std::size_t begin = 0;
       (begin = text.find_first_not_of(", ", begin)) != std::string_view::npos;) {
    const std::string_view id = text.substr(begin, text.find(',', begin) - begin);
    ids.emplace_back(id.substr(0, id.find_last_not_of(' ') + 1));
    begin += id.size();
  }
  return ids;
}

int word_position(std::string_view name, std::string_view text, Words words) {
  const auto found = std::ranges::find(words, text);
  if (found != words.end()) return static_cast<int>(found - words.begin());
  std::string choices;
  for (const std::string_view word : words)
    choices += fmt::format("{}\"{}\"", choices.empty() ? "" : " or ", word);
  refuse(R"({} is "{}", but must be {})", name, text, choices);
}

void set_text(Grid& grid, std::string_view name, std::string_view text) {
  const auto set_word = [&]<class Place, class Values>(Place& place, Values words) {
    if constexpr (std::is_same_v<Values, Words>) {
      place = static_cast<Place>(word_position(name, text, words));
    } else {
      refuse("\"{}\" takes no text", name);
    }
  };
  const auto set_key = [&]<class Member>(auto&, const auto&, Member& member) {
    if constexpr (std::is_same_v<Member, std::string>) {
      member = text;
    } else if constexpr (std::is_same_v<Member, IdList>) {
      member = ids_in(text);
    } else {
      refuse("\"{}\" takes no text", name);
    }
  };
  if (name == "network.reference") {
    grid.network.reference = find_area(grid, text);
  } else if (!visit_setting(grid, name, set_word) && !visit_key(grid, name, set_key)) {
    refuse("\"{}\" takes no text: it is neither a setting nor <id>.<key> of an added item", name);
  }
}

void set_uncertain(Grid& grid, std::string_view name) {
  const auto input = std::ranges::find(grid.inputs, name, &Input::name);
  if (input == grid.inputs.end())
    refuse("there is no series \"{}\"; an optional one must be set first", name);
  input->uncertain = true;
}

}  // namespace

Grid completed(Grid grid, int stages, int scenarios) {
  std::string missing;
  for_each_item(grid, [&]<class Kind>(const Kind& item) {
    for (const Key<Kind>& key : Kind::keys()) {
      const auto* number = std::get_if<double Kind::*>(&key.member);
      if (number != nullptr && std::isnan(item.**number))
        missing += fmt::format("\n{} \"{}\": {} is missing", Kind::kind, item.id, key.name);
    }
  });
  if (!missing.empty()) throw InputError(missing.substr(1));
  grid.has_all_series = false;
  complete(grid);
  validate(grid);
  if (const auto fault = size_fault(grid, stages, scenarios)) throw InputError(*fault);
  return grid;
}

}  // namespace railwatt::c

using namespace railwatt::c;

railwatt_error railwatt_grid_create(railwatt_grid** grid) {
  return guarded([&] {
    railwatt_grid*& result = *not_null(grid, "grid");
    result = new railwatt_grid;
  });
}

void railwatt_grid_destroy(railwatt_grid* grid) {
  delete grid;
}

railwatt_error railwatt_grid_add_area(railwatt_grid* grid, const char* id) {
  return guarded([&] { add_blank<railwatt::Area>(*not_null(grid, "grid"), not_null(id, "id")); });
}

railwatt_error railwatt_grid_add_line(railwatt_grid* grid, const char* id, const char* from,
                                      const char* to) {
  return guarded([&] {
    const int from_area = find_area(*not_null(grid, "grid"), not_null(from, "from"));
    const int to_area = find_area(*grid, not_null(to, "to"));
    auto& line = add_blank<railwatt::Line>(*grid, not_null(id, "id"));
    line.from = from_area;
    line.to = to_area;
  });
}

railwatt_error railwatt_grid_add_asset(railwatt_grid* grid, const char* kind, const char* id,
                                       const char* area) {
  return guarded([&] {
    add_asset(*not_null(grid, "grid"), not_null(kind, "kind"), not_null(id, "id"), area);
  });
}

railwatt_error railwatt_grid_set(railwatt_grid* grid, const char* name, double value) {
  return guarded([&] { set_number(*not_null(grid, "grid"), not_null(name, "name"), value); });
}

railwatt_error railwatt_grid_set_text(railwatt_grid* grid, const char* name, const char* text) {
  return guarded(
      [&] { set_text(*not_null(grid, "grid"), not_null(name, "name"), not_null(text, "text")); });
}

railwatt_error railwatt_grid_set_uncertain(railwatt_grid* grid, const char* name) {
  return guarded([&] { set_uncertain(*not_null(grid, "grid"), not_null(name, "name")); });
}
