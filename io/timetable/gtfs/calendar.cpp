#include "io/timetable/gtfs/calendar.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bitset>

#include "io/time/time_zone.hpp"
#include "model/error.hpp"

namespace railwatt::gtfs {

Time service_origin(const TimeZone& zone, Day day) {
  constexpr std::chrono::hours noon(12);
  return occurrences(zone, day + noon).first - noon;
}

Calendar::Calendar(const Archive& archive, Days days, BadRows& bad_rows) : days_(days) {
  const bool has_exceptions = archive.has("calendar_dates.txt");
  if (archive.has("calendar.txt")) {
    read_weeks({archive, "calendar.txt"}, bad_rows);
  } else if (!has_exceptions) {
    throw InputError(fmt::format("{}: the feed lacks both this file and calendar_dates.txt",
                                 archive.name("calendar.txt")));
  }
  if (has_exceptions) read_exceptions({archive, "calendar_dates.txt"}, bad_rows);
  if (!range_ && !first_fault().empty()) throw InputError(first_fault());
}

std::string Calendar::first_fault() const {
  const auto fault = std::ranges::find_if_not(faults_, &std::string::empty);
  return fault != faults_.end() ? *fault : "";
}

std::vector<Day> Calendar::days_of(int service) const {
  std::vector<Day> days;
  for (int k = 0; k < std::ssize(runs_[service]); ++k) {
    if (runs_[service][k]) days.push_back(days_.first + std::chrono::days(k));
  }
  return days;
}

void Calendar::read_weeks(Table table, BadRows& bad_rows) {
  const Field service_id = table.field("service_id");
  const Field start_date = table.field("start_date");
  const Field end_date = table.field("end_date");
  const std::array weekdays{table.field("sunday"),   table.field("monday"),
                            table.field("tuesday"),  table.field("wednesday"),
                            table.field("thursday"), table.field("friday"),
                            table.field("saturday")};
  while (table.next()) {
    const std::optional<int> service = enlist(table, service_id, bad_rows);
    if (!service) continue;
    bad_rows.attempt(faults_[*service], [&] {
      const Days valid{table.date(start_date), table.date(end_date)};
      std::bitset<7> week;
      for (std::size_t k = 0; k < week.size(); ++k) week[k] = table.integer(weekdays[k], 0, 1) == 1;
      if (week.any() && valid.first <= valid.last) widen_range(valid);

      const Day last = std::min(valid.last, days_.last);
      for (Day day = std::max(valid.first, days_.first); day <= last; day += std::chrono::days(1)) {
        if (week[std::chrono::weekday(day).c_encoding()]) set(*service, day, true);
      }
    });
  }
}

void Calendar::read_exceptions(Table table, BadRows& bad_rows) {
  const Field service_id = table.field("service_id");
  const Field date = table.field("date");
  const Field exception_type = table.field("exception_type");
  while (table.next()) {
    const std::optional<int> service = enlist(table, service_id, bad_rows);
    if (!service) continue;
    bad_rows.attempt(faults_[*service], [&] {
      const Day day = table.date(date);
      const bool added = table.integer(exception_type, 1, 2) == 1;
      if (added) widen_range({day, day});
      if (days_.contains(day)) set(*service, day, added);
    });
  }
}

std::optional<int> Calendar::enlist(const Table& table, Field service, BadRows& bad_rows) {
  const std::optional<int> index = table.enlist(service, services_, bad_rows);
  runs_.resize(services_.size());
  faults_.resize(services_.size());
  return index;
}

void Calendar::set(int service, Day day, bool runs) {
  runs_[service].resize((days_.last - days_.first).count() + 1);
  runs_[service][(day - days_.first).count()] = runs;
}

void Calendar::widen_range(Days days) {
  const Days known = range_.value_or(days);
  range_ = {std::min(known.first, days.first), std::max(known.last, days.last)};
}

}  // namespace railwatt::gtfs
