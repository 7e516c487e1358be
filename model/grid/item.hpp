#pragma once

// What areas, lines and assets have in common. Each kind lists its keys, result quantities and
// states once; case files, the C API, results and state files all work from those lists.
//
// A kind's behaviour is in these member functions. An asset needs those with a star.
//
//   formulate*  states its columns, rows and costs
//   unpack      turns the columns that it published into its quantities
//   add_costs*  adds what a plan costs
//   audit       reports the constraints that a plan lets give way
//   offer*      says what it could feed in during the first stage, and inject* makes it do so
//   start       gives its states their first values, and advance their next ones
//   count*      adds an applied stage to the KPIs

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>

#include "engine/bounds.hpp"
#include "model/series.hpp"

namespace railwatt {

class Audit;
class Builder;
class ScenarioNode;
struct StepData;
struct Kpis;
struct Network;
struct Objective;
struct InjectionLimits;
struct Plan;
struct State;
struct Track;

/// The values that a key may take. All of them are finite.
enum class Range {
  any,
  nonnegative,
  nonpositive,
  positive,
  efficiency,  ///< above 0, at most 1
  on_off,      ///< 0 or 1
};

/// How an instant reads a series.
enum class Role {
  known,     ///< for every stage, ahead of time
  measured,  ///< up to the instant; later stages come from the scenarios
  level,     ///< at the end of each stage
  schedule,  ///< for whole settlement periods, which may overhang the horizon
  shown,     ///< not at all: it only stands beside the result
};

/// One series key of one item.
struct Input {
  std::string name;  ///< <id>.<key>
  Role role = Role::known;
  Range range = Range::any;
  int area = 0;
  Series series;
  std::optional<Series> forecast;  ///< of a measured input
  bool uncertain = false;          ///< may differ between scenarios; every measured input may
};

/// A position in Grid::inputs, or none where an optional series is absent.
struct InputId {
  int index = -1;

  explicit operator bool() const { return index >= 0; }
};

enum class Need { required, defaulted, optional };

/// One key of a kind of item: a number, an optional number or a series.
template <class Kind>
struct Key {
  std::string_view name;
  std::variant<double Kind::*, std::optional<double> Kind::*, InputId Kind::*> member;
  Range range = Range::any;
  Need need = Need::defaulted;
  Role role = Role::known;
  double fallback = 0;  ///< of a defaulted series; numbers have theirs in the struct
};

struct Item {
  std::string id;
  int first_quantity = 0;  ///< where its quantities start in Grid::quantity_names
  int first_state = 0;     ///< where its states start in Grid::state_names

  static constexpr std::span<const std::string_view> states{};
};

/// An item that feeds into the balance of one area.
struct Asset : Item {
  int area = 0;
};

}  // namespace railwatt
