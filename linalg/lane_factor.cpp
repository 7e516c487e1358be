#include "linalg/lane_factor.hpp"

#include <algorithm>

namespace railwatt::linalg {
namespace {

struct Cut {
  int level = 0;
  int width = 0;
  int height = 0;
  int first_column = 0;

  auto operator<=>(const Cut&) const = default;
};

/// Cuts each supernode into panels, and puts them in the order of a solve.
std::vector<Cut> cut_into_panels(const LdlPattern& pattern) {
  const auto size = static_cast<int>(pattern.columns.size());
  std::vector<Cut> cuts;
  std::vector<int> levels(size);  // by index in K
  for (int j = 0; j < size;) {
    const int leader = pattern.columns[j].leader;
    Cut cut{.first_column = j};
    for (; j < size && pattern.columns[j].leader == leader && cut.width < LaneFactor::widest_panel;
         ++j, ++cut.width) {
      cut.level = std::max(cut.level, levels[pattern.rows[pattern.columns[j].diagonal]]);
    }
    const LdlPattern::Column& last = pattern.columns[j - 1];
    cut.height = last.end - last.diagonal - 1;
    if (cut.height > 0) {
      int& parent = levels[pattern.rows[last.diagonal + 1]];
      parent = std::max(parent, cut.level + 1);
    }
    cuts.push_back(cut);
  }
  std::ranges::sort(cuts);
  return cuts;
}

}  // namespace

LaneFactor::LaneFactor(const Ldl& factor) {
  const LdlPattern& pattern = factor.pattern();
  places_.reserve(pattern.values);
  for (const Cut& cut : cut_into_panels(pattern)) {
    panels_.push_back({cut.width, cut.height, static_cast<int>(indices_.size()),
                       static_cast<int>(places_.size())});
    const auto columns = std::span(pattern.columns).subspan(cut.first_column, cut.width);
    for (const LdlPattern::Column& column : columns)
      places_.push_back(column.offset + column.diagonal);
    for (int row = columns[0].diagonal; row < columns[0].end; ++row) {
      indices_.push_back(pattern.rows[row]);
      for (const LdlPattern::Column& column : columns) {
        if (column.diagonal < row) places_.push_back(column.offset + row);
      }
    }
  }
  for (const Precision precision : {Precision::float32, Precision::float64})
    values_.with(precision, [&](auto& values) { values.reserve(places_.size()); });
}

void LaneFactor::load(const Ldl& factor, Precision precision) {
  const double* exact = factor.values();
  values_.with(precision, [&]<class T>(std::vector<T>& values) {
    values.resize(places_.size());
    std::ranges::transform(places_, values.begin(),
                           [exact](int place) { return static_cast<T>(exact[place]); });
    for (const Panel& panel : panels_) {
      for (int k = panel.first_value; k < panel.first_value + panel.width; ++k)
        values[k] = static_cast<T>(1 / exact[places_[k]]);
    }
  });
}

}  // namespace railwatt::linalg
