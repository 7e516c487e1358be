#include "io/timetable/route_filter.hpp"

#include <fmt/core.h>
#include <re2/re2.h>

#include <algorithm>
#include <charconv>
#include <memory>

#include "io/text/words.hpp"

namespace railwatt::timetable {
namespace {

using gtfs::Route;

std::optional<std::vector<int>> read_route_types(const CaseTable& train) {
  const auto texts = train.texts("route_types");
  if (!texts) return std::nullopt;
  std::vector<int> types;
  for (const std::string& text : *texts) {
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, types.emplace_back());
    if (error != std::errc() || stop != end || types.back() < 0) {
      train.fault("route_types", fmt::format("route_types has {}, but must list whole numbers such "
                                             "as 2 or 400",
                                             in_quotes(text)));
    }
  }
  return types;
}

bool belongs_to(const Route& route, const std::string& agency) {
  return route.agency_id == agency || folded(route.agency_name) == folded(agency);
}

}  // namespace

RouteFilter::RouteFilter(const CaseTable& train)
    : table_(train),
      routes_(read_pattern("routes")),
      except_routes_(read_pattern("except_routes")),
      agencies_(train.texts("agencies")),
      route_ids_(train.texts("route_ids")),
      route_types_(read_route_types(train)) {}

RouteFilter::Pattern RouteFilter::read_pattern(std::string_view key) const {
  const std::optional<std::string> text = table_.text(key);
  if (!text) return {};
  const auto pattern = std::make_shared<const RE2>(*text, RE2::Quiet);
  if (!pattern->ok()) {
    const bool looks_around = pattern->error_code() == RE2::ErrorBadPerlOp;
    table_.fault(key, fmt::format("{} is not a regular expression ({}){}", key, pattern->error(),
                                  looks_around ? "; leave routes out with except_routes" : ""));
  }
  return [pattern](const Route& route) {
    return RE2::PartialMatch(route.short_name, *pattern) ||
           RE2::PartialMatch(route.long_name, *pattern);
  };
}

bool RouteFilter::passes_but_for_type(const Route& route) const {
  const auto runs_it = [&](const std::string& agency) { return belongs_to(route, agency); };
  return (!route_ids_ || std::ranges::count(*route_ids_, route.id) > 0) &&
         (!agencies_ || std::ranges::any_of(*agencies_, runs_it)) && (!routes_ || routes_(route)) &&
         !(except_routes_ && except_routes_(route));
}

bool RouteFilter::passes(const Route& route) const {
  const bool has_type = route_types_
                            ? std::ranges::count(*route_types_, route.type.value_or(-1)) > 0
                            : route.is_rail() || route_ids_;
  return has_type && passes_but_for_type(route);
}

void RouteFilter::warn_of_misses(std::span<const Route> routes) const {
  bool missed = false;
  const auto expect = [&](std::string_view key, std::string_view what, const auto& matches) {
    if (std::ranges::any_of(routes, matches)) return;
    table_.warn(key, fmt::format("{}: no route of the feed has {}", key, what));
    missed = true;
  };
  if (routes_) expect("routes", "such a name", routes_);
  if (except_routes_) {
    expect("except_routes", "such a name; agencies and route_ids choose by more than the name",
           except_routes_);
  }
  for (const std::string& agency : agencies_.value_or(std::vector<std::string>{})) {
    expect("agencies", "an agency with the id or name " + in_quotes(agency),
           [&](const Route& route) { return belongs_to(route, agency); });
  }
  for (const std::string& id : route_ids_.value_or(std::vector<std::string>{})) {
    expect("route_ids", "the id " + in_quotes(id),
           [&](const Route& route) { return route.id == id; });
  }

  const auto is_taken = [&](const Route& route) { return passes(route); };
  if (missed || !chooses() || std::ranges::any_of(routes, is_taken)) return;
  const auto near_miss = std::ranges::find_if(
      routes, [&](const Route& route) { return route.type && passes_but_for_type(route); });
  table_.warn("", near_miss == routes.end()
                      ? "no route of the feed passes all its keys"
                      : fmt::format("it takes no route; {0} has the type {1}, for which it would "
                                    "need route_types = [{1}]",
                                    in_quotes(near_miss->name()), *near_miss->type));
}

}  // namespace railwatt::timetable
