#include "io/timetable/gtfs/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "io/text/words.hpp"
#include "io/timetable/gtfs/limits.hpp"

namespace railwatt::gtfs {
namespace {

/// The whole text as a number.
template <class Number>
std::optional<Number> parse(std::string_view text) {
  strip_prefix(text, "+");
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

/// H:MM:SS, or H:MM as spreadsheets save it.
std::optional<std::int64_t> parse_clock_s(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) return std::nullopt;
  const std::string_view rest = text.substr(colon + 1);
  const bool with_seconds = rest.size() == 5 && rest[2] == ':';
  if (rest.size() != 2 && !with_seconds) return std::nullopt;
  const auto hours = parse<std::uint32_t>(text.substr(0, colon));
  const auto minutes = parse<std::uint32_t>(rest.substr(0, 2));
  const auto seconds = parse<std::uint32_t>(with_seconds ? rest.substr(3) : "0");
  if (!hours || !minutes || !seconds || *minutes > 59 || *seconds > 59) return std::nullopt;
  return (std::int64_t{*hours} * 60 + *minutes) * 60 + *seconds;
}

}  // namespace

std::optional<int> Ids::find(std::string_view id) const {
  const auto found = indices_.find(id);
  return found != indices_.end() ? std::optional(found->second) : std::nullopt;
}

int Ids::add(std::string_view id) {
  const int index = size();
  indices_.emplace(names_.emplace_back(id), index);
  return index;
}

Table::Table(const Archive& archive, std::string_view file)
    : reader_(archive.open(file), archive.name(file)) {
  if (!reader_.next()) return;
  for (const std::string_view name : reader_.fields()) header_.push_back(folded(name));
}

Field Table::optional_field(std::string_view name) const {
  const auto found = std::ranges::find(header_, name);
  if (found == header_.end()) return {name};
  if (std::ranges::count(header_, name) > 1) reader_.fail(fmt::format("two columns are {}", name));
  return {name, static_cast<int>(found - header_.begin())};
}

Field Table::field(std::string_view name) const {
  const Field found = optional_field(name);
  if (found.index < 0 && !header_.empty()) {
    reader_.fail(fmt::format(
        "the column {} is missing; GTFS files are UTF-8, with commas and a first line of names",
        name));
  }
  return found;
}

std::int64_t Table::integer(Field field, std::int64_t least, std::int64_t most) const {
  std::string_view digits = text(field);
  strip_suffix(digits, ".0");  // as data frames write a column with blanks
  const auto value = parse<std::int64_t>(digits);
  if (!value || *value < least || *value > most) {
    fail(field, fmt::format("is not a whole number from {} to {}", least, most));
  }
  return *value;
}

std::chrono::local_days Table::date(Field field) const {
  using namespace std::chrono;
  const unsigned digits = text(field).size() == 8 ? parse<unsigned>(text(field)).value_or(0) : 0;
  const year_month_day found(year(static_cast<int>(digits / 10'000)), month(digits / 100 % 100),
                             day(digits % 100));
  if (!found.ok()) fail(field, "is not a date written as YYYYMMDD");
  return local_days(found);
}

std::optional<double> Table::number(Field field, double least, double most) const {
  if (text(field).empty()) return std::nullopt;
  const auto value = parse<double>(text(field));
  const bool in_range = value && *value >= least && *value <= most;
  if (!in_range) fail(field, fmt::format("is not a number from {} to {}", least, most));
  return value;
}

std::optional<GeoPoint> Table::place(Field latitude, Field longitude) const {
  const auto north = number(latitude, -90, 90);
  const auto east = number(longitude, -180, 180);
  if (!north || !east) return std::nullopt;
  return GeoPoint{*north, *east};
}

std::optional<int> Table::clock_s(Field field) const {
  if (text(field).empty()) return std::nullopt;
  const auto time_s = parse_clock_s(text(field));
  if (!time_s) fail(field, "is not a time written as H:MM:SS");
  constexpr int most_hours = 24 * limits::trip_days;
  if (*time_s > 3600 * most_hours) {
    fail(field, fmt::format("is beyond the limit of {}:00:00", most_hours));
  }
  return static_cast<int>(*time_s);
}

int Table::enlist(Field field, Ids& ids) const {
  if (const auto known = ids.find(text(field))) return *known;
  if (text(field).empty() || ids.size() == limits::ids) {
    fail(field, fmt::format("is beyond the limit of {} ids", limits::ids));
  }
  return ids.add(text(field));
}

int Table::define(Field field, Ids& ids) const {
  const int next_index = ids.size();
  if (enlist(field, ids) != next_index) fail(field, "occurs twice");
  return next_index;
}

int Table::refer(Field field, const Ids& ids, std::string_view file) const {
  const auto index = ids.find(text(field));
  if (!index) fail(field, fmt::format("is not in {}", file));
  return *index;
}

void Table::fail(Field field, std::string_view cause) const {
  if (text(field).empty()) reader_.fail(fmt::format("{} is blank", field.name));
  reader_.fail(fmt::format("{} {} {}", field.name, in_quotes(text(field)), cause));
}

void Table::limit_kept(std::int64_t rows) const {
  if (rows <= limits::kept_rows) return;
  reader_.fail(
      fmt::format("the trips in use go beyond the limit of {} entries", limits::kept_rows));
}

}  // namespace railwatt::gtfs
