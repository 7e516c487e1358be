#include "io/timetable/gtfs/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "io/text/words.hpp"
#include "io/timetable/gtfs/limits.hpp"

namespace railwatt::gtfs {
namespace {

constexpr int most_clock_hours = 24 * limits::trip_days;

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
  reader_.keep_stray_quotes();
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

std::optional<double> Table::valid_number(Field field, double least, double most) const {
  const auto value = parse<double>(text(field));
  return value && *value >= least && *value <= most ? value : std::nullopt;
}

std::optional<double> Table::number(Field field, double least, double most) const {
  if (text(field).empty()) return std::nullopt;
  const auto value = valid_number(field, least, most);
  if (!value) fail(field, fmt::format("is not a number from {} to {}", least, most));
  return value;
}

std::optional<GeoPoint> Table::place(Field latitude, Field longitude) const {
  const auto north = number(latitude, -90, 90);
  const auto east = number(longitude, -180, 180);
  if (!north || !east) return std::nullopt;
  return GeoPoint{*north, *east};
}

std::optional<int> Table::valid_clock_s(Field field) const {
  const auto time_s = parse_clock_s(text(field));
  return time_s && *time_s <= 3600 * most_clock_hours ? std::optional<int>(*time_s) : std::nullopt;
}

std::optional<int> Table::clock_s(Field field) const {
  const std::optional<int> time_s = valid_clock_s(field);
  if (time_s || text(field).empty()) return time_s;
  if (!parse_clock_s(text(field))) fail(field, "is not a time written as H:MM:SS");
  fail(field, fmt::format("is beyond the limit of {}:00:00", most_clock_hours));
}

std::optional<int> Table::enlist(Field field, Ids& ids) const {
  if (text(field).empty()) return std::nullopt;
  if (const auto known = ids.find(text(field))) return known;
  if (ids.size() == limits::ids) {
    reader_.fail(fmt::format("{} is beyond the limit of {} ids", field.name, limits::ids));
  }
  return ids.add(text(field));
}

std::optional<int> Table::enlist(Field field, Ids& ids, BadRows& bad_rows) const {
  const std::optional<int> index = enlist(field, ids);
  if (!index) bad_rows.attempt([&] { fail(field, "is needed"); });
  return index;
}

int Table::refer(Field field, const Ids& ids, std::string_view file) const {
  const auto index = ids.find(text(field));
  if (!index) fail(field, fmt::format("is not in {}", file));
  return *index;
}

std::optional<int> Table::refer(Field field, const Ids& ids, std::string_view file,
                                BadRows& bad_rows) const {
  std::optional<int> index;
  bad_rows.attempt([&] { index = refer(field, ids, file); });
  return index;
}

void Table::fail(Field field, std::string_view cause) const {
  const std::string finding =
      text(field).empty() ? "is blank" : fmt::format("{} {}", in_quotes(text(field)), cause);
  throw RowError(fmt::format("{}:{}: {} {}", reader_.name(), reader_.line(), field.name, finding));
}

void Table::limit_kept(std::int64_t rows) const {
  if (rows <= limits::kept_rows) return;
  reader_.fail(
      fmt::format("the trips in use go beyond the limit of {} entries", limits::kept_rows));
}

}  // namespace railwatt::gtfs
