#include "io/tabular/entsoe.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "io/tabular/limits.hpp"
#include "io/tabular/sheet.hpp"
#include "io/tabular/xml.hpp"
#include "io/text/number.hpp"
#include "io/text/scanner.hpp"
#include "io/time/time_zone.hpp"
#include "model/error.hpp"

namespace railwatt {
namespace {

using XmlFields = std::vector<std::pair<std::string_view, std::string_view>>;

bool is_period(pugi::xml_node element) {
  return local_name(element.name()).ends_with("Period");
}

/// The elements below `parent` that hold text, but for those that place or number it.
void add_fields(pugi::xml_node parent, XmlFields& fields) {
  for (const pugi::xml_node element : parent.children()) {
    const std::string_view name = local_name(element.name());
    if (name.empty() || is_period(element) || name == "position" || name == "mRID") continue;
    if (name.find("_Unit.name") != std::string_view::npos) continue;
    if (!text_of(element).empty()) fields.emplace_back(name, text_of(element));
    add_fields(element, fields);
  }
}

XmlFields fields_of(pugi::xml_node parent) {
  XmlFields fields;
  add_fields(parent, fields);
  return fields;
}

/// EUR/MWH, or MW for the code MAW.
std::string unit_of(pugi::xml_node series) {
  const auto text = [&](std::string_view name) { return text_of(child_named(series, name)); };
  if (!text("currency_Unit.name").empty())
    return fmt::format("{}/{}", text("currency_Unit.name"), text("price_Measure_Unit.name"));
  const std::string_view code = text("quantity_Measure_Unit.name");
  return std::string(code == "MAW" ? "MW" : code == "KWT" ? "kW" : code);
}

/// PT15M, PT1H or P7D; zero for anything else.
std::chrono::seconds length_of(std::string_view resolution) {
  Scanner in{resolution};
  const bool is_time = in.skip("PT");
  if (!is_time && !in.skip("P")) return {};
  const int count = value_of_digits(in.digits(4));
  if (!is_time) return std::chrono::days(in.rest == "D" ? count : 0);
  if (in.rest == "H") return std::chrono::hours(count);
  if (in.rest == "M") return std::chrono::minutes(count);
  return std::chrono::seconds(in.rest == "S" ? count : 0);
}

class MarketDocument {
 public:
  MarketDocument(std::string xml, const std::string& name)
      : document_(std::move(xml), name),
        all_series_(children_named(document_.root(), "TimeSeries")),
        table_(name) {}

  CsvTable read() && {
    if (all_series_.empty()) refuse_other_document();
    name_columns();
    writer_.add(table_, headings_.names(), document_.line(document_.root()));
    for (const pugi::xml_node series : all_series_) {
      const std::string_view curve = text_of(child_named(series, "curveType"));
      if (curve == "A04" || curve == "A05")
        fail(series, fmt::format("curve type {} has ramps, which are not read", curve));
      std::vector<std::string> cells(headings_.names().size());
      cells[headings_.column("unit")] = unit_of(series);
      for (const auto& [name, text] : fields_of(series)) cells[headings_.column(name)] = text;
      for (const pugi::xml_node element : series.children()) {
        if (is_period(element)) add_period(element, curve == "A03", cells);
      }
    }
    return std::move(table_);
  }

 private:
  [[noreturn]] void fail(pugi::xml_node at, std::string_view cause) const {
    throw InputError(fmt::format("{}:{}: {}", table_.name(), document_.line(at), cause));
  }

  [[noreturn]] void refuse_other_document() const {
    const pugi::xml_node root = document_.root();
    if (const pugi::xml_node reason = child_named(root, "Reason"))
      fail(reason,
           "holds no series, but the answer " + in_quotes(text_of(child_named(reason, "text"))));
    fail(root, fmt::format("{} holds no TimeSeries; of XML, only ENTSO-E's documents are read",
                           in_quotes(root.name())));
  }

  void name_columns() {
    const auto include = [&](std::string_view name) { headings_.include(name, table_.name()); };
    for (const std::string_view name : {"start", "end"}) include(name);
    for (const pugi::xml_node series : all_series_) {
      for (const pugi::xml_node period : series.children()) {
        for (const pugi::xml_node point : children_named(period, "Point")) {
          for (const auto& [name, text] : fields_of(point)) include(name);
        }
      }
    }
    for (const std::string_view name : {"resolution", "unit"}) include(name);
    for (const pugi::xml_node series : all_series_) {
      for (const auto& [name, text] : fields_of(series)) include(name);
    }
  }

  [[nodiscard]] Time boundary(pugi::xml_node period, std::string_view name) const {
    const std::string_view text = text_of(child_named(child_named(period, "timeInterval"), name));
    const std::optional<TimeSpan> span = parse_time_span(text);
    if (!span)
      fail(period, fmt::format("the period's {} is {}, which is no time", name, in_quotes(text)));
    return occurrences(TimeZone(), span->start).first;
  }

  /// With their positions, and in that order.
  [[nodiscard]] auto points_of(pugi::xml_node period, std::int64_t steps) const {
    std::vector<std::pair<int, pugi::xml_node>> points;
    for (const pugi::xml_node point : children_named(period, "Point")) {
      const std::string_view text = text_of(child_named(point, "position"));
      const int position = points.emplace_back(parse_position(text), point).first;
      if (position < 1 || position > steps)
        fail(point,
             fmt::format("position {} is none of the period's {} steps", in_quotes(text), steps));
    }
    std::ranges::stable_sort(points, {}, [](const auto& point) { return point.first; });
    return points;
  }

  void add_period(pugi::xml_node period, bool omits_repeats, std::vector<std::string> shared) {
    const Time start = boundary(period, "start");
    const Time end = boundary(period, "end");
    const std::string_view resolution = text_of(child_named(period, "resolution"));
    std::chrono::seconds step = length_of(resolution);
    // Days and months differ in length, which does not matter where the period is just one of them.
    const bool is_calendar_step = resolution.starts_with('P') && !resolution.starts_with("PT");
    if (is_calendar_step && children_named(period, "Point").size() == 1 &&
        (omits_repeats || step.count() == 0 || end - start < 2 * step))
      step = end - start;
    if (end <= start || step.count() == 0 || ((end - start) % step).count() != 0)
      fail(period,
           fmt::format("the resolution {} does not divide the period", in_quotes(resolution)));
    const std::int64_t steps = (end - start) / step;
    if (steps * shared.size() > limits::cells)
      fail(period, fmt::format("the period makes more than the limit of {} cells", limits::cells));

    shared[headings_.column("resolution")] = resolution;
    const auto points = points_of(period, steps);
    for (std::size_t k = 0; k < points.size(); ++k) {
      const auto [position, point] = points[k];
      std::vector<std::string> cells = shared;
      for (const auto& [name, text] : fields_of(point))
        cells[headings_.column(name)] = with_evident_point(text);
      const std::int64_t next = k + 1 < points.size() ? points[k + 1].first : steps + 1;
      std::int64_t at = position;
      do {
        cells[0] = TimeZone().iso(start + (at - 1) * step);
        cells[1] = TimeZone().iso(start + at * step);
        writer_.add(table_, cells, document_.line(point));
      } while (omits_repeats && ++at < next);
    }
  }

  XmlDocument document_;
  std::vector<pugi::xml_node> all_series_;
  Headings headings_;
  RowWriter writer_;
  CsvTable table_;
};

}  // namespace

CsvTable read_entsoe(std::string xml, const std::string& name) {
  return MarketDocument(std::move(xml), name).read();
}

}  // namespace railwatt
