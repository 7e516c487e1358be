#pragma once

// The keys of a kind of item. Case files, `--set`, the C API and validation all work from the one
// list of them that each kind gives.

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "model/series.hpp"

namespace railwatt {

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
  terminal,  ///< at the end of the last stage
  schedule,  ///< for the whole of each closed settlement period, which may overhang the horizon
  settled,   ///< for every stage, and for the rest of their settlement periods where it has values
  shown,     ///< not at all: it only stands beside the result
};

/// Whether the series is read at instants, and not as a mean over a quarter-hour.
[[nodiscard]] constexpr bool is_level(Role role) {
  return role == Role::level || role == Role::terminal;
}

/// Whether stages before and after the horizon may be read.
[[nodiscard]] constexpr bool overhangs(Role role) {
  return role == Role::schedule || role == Role::settled;
}

/// Which forecast error a measured series has. Those of one class have part of it in common.
enum class ErrorClass { motoring, braking, renewable };

/// One series key of one item.
struct Input {
  std::string name;  ///< <id>.<key>
  Role role = Role::known;
  Range range = Range::any;
  ErrorClass error = ErrorClass::renewable;  ///< of a measured input
  Series series;
  std::optional<Series> forecast;  ///< of a measured input
  bool uncertain = false;          ///< may differ between scenarios; every measured input may
};

/// A position in Grid::inputs, or none where an optional series is absent.
struct InputId {
  int index = -1;

  explicit operator bool() const { return index >= 0; }
};

/// The ids of other items. Without the key, it stands for all that are eligible.
using IdList = std::optional<std::vector<std::string>>;

enum class Need { required, defaulted, optional };

/// Whether the day-ahead plan writes a series, and what it makes of the one that the case has.
enum class Planned {
  no,
  afresh,   ///< it is not read
  refined,  ///< it is read, unless it comes from an earlier plan
};

/// Whether the paper's model has a key. The method `nested` refuses a case that goes beyond it.
enum class InPaper { yes, as_constant, no };

template <class Kind>
struct Key {
  std::string_view name;
  std::variant<double Kind::*, std::optional<double> Kind::*, InputId Kind::*, std::string Kind::*,
               IdList Kind::*>
      member;
  Range range = Range::any;
  Need need = Need::defaulted;
  Role role = Role::known;
  double fallback = 0;  ///< of a defaulted series; numbers have theirs in the struct
  ErrorClass error = ErrorClass::renewable;
  Planned planned = Planned::no;
  InPaper in_paper = InPaper::yes;

  // These return the key with one more property, for use in a list of keys.

  [[nodiscard]] constexpr Key measured(ErrorClass error_class) const {
    Key key = *this;
    key.role = Role::measured;
    key.error = error_class;
    return key;
  }
  [[nodiscard]] constexpr Key day_ahead(Planned how) const {
    Key key = *this;
    key.planned = how;
    return key;
  }
  [[nodiscard]] constexpr Key beyond_paper(InPaper extent = InPaper::no) const {
    Key key = *this;
    key.in_paper = extent;
    return key;
  }
};

}  // namespace railwatt
