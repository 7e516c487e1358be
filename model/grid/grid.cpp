#include "model/grid/grid.hpp"

namespace railwatt {

std::string full_name(const Item& item, std::string_view what) {
  return (item.id + '.').append(what);
}

void complete(Grid& grid) {
  for_each_item(grid, [&](auto& item) { item.complete(grid); });
}

std::vector<int> result_columns(const Grid& grid) {
  std::vector<int> columns;
  for_each_item(grid, [&]<class Kind>(const Kind& item) {
    for (int k = 0; k < Kind::paper_quantities; ++k) columns.push_back(item.first_quantity + k);
  });
  for_each_item(grid, [&]<class Kind>(const Kind& item) {
    for (int k = Kind::paper_quantities; k < std::ssize(Kind::quantities); ++k) {
      if (item.shows(grid, k)) columns.push_back(item.first_quantity + k);
    }
  });
  return columns;
}

}  // namespace railwatt
