#include "io/series/period_numbers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <utility>

#include "io/series/headings.hpp"
#include "io/text/scanner.hpp"
#include "io/time/time_zone.hpp"
#include "model/error.hpp"

namespace railwatt {
namespace {

using std::chrono::local_days;
using std::chrono::minutes;

constexpr minutes whole_day = std::chrono::hours(24);

struct NumberedRow {
  StampedRow* stamped;
  PeriodNumber period;
};

/// The rows of one day, in the order of the file. If they number the quarters of each hour too,
/// these are the rows of one quarter.
class NumberedDay {
 public:
  NumberedDay(local_days day, minutes length, const TimeZone& zone)
      : day_(day),
        length_(length),
        zone_(&zone),
        midnight_(occurrences(zone, day).first),
        usual_(static_cast<int>(whole_day / length)),
        count_(static_cast<int>((occurrences(zone, day + std::chrono::days(1)).first - midnight_) /
                                length)) {}

  std::vector<NumberedRow> rows;

  /// Whether a row has the number of the day's last period, counted from 1.
  [[nodiscard]] bool counts_to_its_end() const {
    return std::ranges::any_of(rows,
                               [&](const NumberedRow& r) { return r.period.number == count_; });
  }

  /// Returns a row with values whose period the day does not have, if there is one. Fillers for
  /// such periods keep their mere date.
  const NumberedRow* place(int first_number) {
    for (NumberedRow& row : rows) row.period.number -= first_number;
    if (count_ > usual_) renumber_inserted_hour();
    const bool counts_on =
        count_ < usual_ ? counts_through_jump() : count_ > usual_ && counts_through_repeat();
    for (const NumberedRow& row : rows) {
      const auto [index, pass] = row.period;
      if (index < 0 || index >= (counts_on ? count_ : usual_)) {
        if (row.stamped->content == RowContent::values) return &row;
        continue;
      }
      TimeStamp start{day_ + index * length_, row.stamped->span.start.offset, pass, true};
      if (counts_on) start.offset = zone_->offset(midnight_);
      row.stamped->span = {start, TimeStamp{start.local + length_}};
    }
    return nullptr;
  }

 private:
  [[nodiscard]] RowContent content_at(int index) const {
    RowContent most = RowContent::blank;
    for (const NumberedRow& row : rows) {
      if (row.period.number == index) most = std::max(most, row.stamped->content);
    }
    return most;
  }

  /// Numbers that follow the clock leave out the skipped hour; others end early.
  [[nodiscard]] bool counts_through_jump() const {
    int skipped = 0;
    while (skipped < usual_ && !occurrences(*zone_, day_ + skipped * length_).skipped) ++skipped;
    return content_at(skipped) > content_at(usual_ - 1);
  }

  /// Numbers that follow the clock repeat an hour, or end as on any day.
  [[nodiscard]] bool counts_through_repeat() const {
    if (content_at(usual_) != RowContent::blank) return true;
    std::set<int> seen;
    for (const NumberedRow& row : rows) {
      if (row.stamped->content != RowContent::blank && !seen.insert(row.period.number).second)
        return false;
    }
    return !seen.contains(usual_ - 1);
  }

  /// In 1, 2, 3, 25, 4 the number 25 stands for the repeated hour.
  void renumber_inserted_hour() {
    for (std::size_t k = 1; k + 1 < rows.size(); ++k) {
      const int before = rows[k - 1].period.number;
      if (rows[k].period.number == usual_ && rows[k + 1].period.number == before + 1)
        rows[k].period = {before, 2};
    }
  }

  local_days day_;
  minutes length_;
  const TimeZone* zone_;
  Time midnight_;
  int usual_;  ///< periods in 24 hours
  int count_;  ///< periods in this day
};

/// By date, and by the quarter of the hour from 1, or 0 in a file without such quarters.
using NumberedDays = std::map<std::pair<local_days, int>, NumberedDay>;

void narrow_to_quarter(TimeSpan& hour, int quarter) {
  if (!hour.end) return;
  hour.start.local += (quarter - 1) * stage_length;
  hour.end = TimeStamp{hour.start.local + stage_length};
}

/// 0 or 1; nothing where hours may be counted either way.
std::optional<int> first_number_of(const NumberedDays& days, minutes length,
                                   std::string_view heading, std::optional<Stamps> stamps) {
  bool counts_to_end = false;
  for (const auto& [key, day] : days) {
    for (const NumberedRow& row : day.rows) {
      if (row.period.number == 0) return 0;
      counts_to_end = counts_to_end || row.period.number >= whole_day / length;
    }
    counts_to_end = counts_to_end || day.counts_to_its_end();
  }
  if (counts_to_end || length < std::chrono::hours(1) || stamps == Stamps::end) return 1;
  if (stamps == Stamps::start) return 0;
  return names_end(heading) ? std::optional(1) : std::nullopt;
}

}  // namespace

std::optional<PeriodNumber> parse_period_number(std::string_view text) {
  Scanner in{text};
  const std::string word = in.word();
  if (!word.empty() && word != "h" && word != "he" && word != "q" && !period_in(word))
    return std::nullopt;
  in.skip_blanks();
  if (!in.at_digit()) return std::nullopt;
  PeriodNumber period{value_of_digits(in.digits(3))};
  if (!in.skip(".0") && !in.skip(",0")) in.skip_one_of(".h");
  in.skip_blanks();
  if (in.skip_one_of("Aa"))
    period.pass = 1;
  else if (in.skip_one_of("Bb*"))
    period.pass = 2;
  in.skip_blanks();
  if (in.skip_one_of("Qq")) {
    const int quarter = value_of_digits(in.digits(1));
    if (quarter < 1 || quarter > 4 || period.number == 0) return std::nullopt;
    period.number = 4 * (period.number - 1) + quarter;
  }
  return in.done() ? std::optional(period) : std::nullopt;
}

std::optional<minutes> length_of_periods(std::ptrdiff_t count) {
  for (const int per_hour : {1, 2, 4}) {
    if (count >= 23 * per_hour && count <= 25 * per_hour) return minutes(60 / per_hour);
  }
  return std::nullopt;
}

void place_periods(std::vector<StampedRow>& rows, const CsvTable& table, const Header& header,
                   const TimeColumns& columns, std::optional<Stamps> stamps, const TimeZone& zone) {
  const std::string_view heading = header.name(columns.period);
  const auto refusal = [&](int row, int column) {
    return InputError(table.located(
        row, fmt::format("{} in column {} is not the number of a period of that day in {}",
                         in_quotes(table.cell(row, column)), in_quotes(header.name(column)),
                         zone.name)));
  };
  NumberedDays days;
  for (StampedRow& row : rows) {
    const auto period = parse_period_number(table.cell(row.row, columns.period));
    if (!period) throw refusal(row.row, columns.period);
    const int quarter =
        parse_period_number(table.cell(row.row, columns.quarter)).value_or(PeriodNumber()).number;
    if (columns.quarter >= 0 && (quarter < 1 || quarter > 4))
      throw refusal(row.row, columns.quarter);
    const local_days date = std::chrono::floor<std::chrono::days>(row.span.start.local);
    days.try_emplace({date, quarter}, date, columns.period_length, zone)
        .first->second.rows.push_back({&row, *period});
    row.span.end.reset();
  }
  const std::optional<int> first = first_number_of(days, columns.period_length, heading, stamps);
  if (!first) {
    throw InputError(table.located(
        header.row(),
        fmt::format(
            "column {} has neither hour 0 nor hour 24, so it is open where its count starts; "
            R"(set stamps = "end" if hour 1 ends at 01:00, or stamps = "start")",
            in_quotes(heading))));
  }
  for (auto& [key, day] : days) {
    if (const NumberedRow* stray = day.place(*first))
      throw refusal(stray->stamped->row, columns.period);
    if (columns.quarter < 0) continue;
    for (const NumberedRow& row : day.rows) narrow_to_quarter(row.stamped->span, key.second);
  }
  const int first_row = rows.front().row;
  std::erase_if(rows, [](const StampedRow& row) { return !row.span.end; });
  if (rows.empty()) throw refusal(first_row, columns.period);
}

}  // namespace railwatt
