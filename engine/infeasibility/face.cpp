#include "engine/infeasibility/face.hpp"

namespace railwatt::engine {

Face::Face(Problem& problem) : problem_(problem) {
  for (const Block& block : problem.blocks) {
    OfBlock& own = blocks_.emplace_back();
    own.kept.reserve(place(block.a.columns, 0));
    own.rhs_shifts.reserve(place(block.a.rows, 0));
  }
}

void Face::clear() {
  for (std::size_t k = 0; k < blocks_.size(); ++k) {
    const linalg::SparseMatrix& a = problem_.blocks[k].a;
    blocks_[k].kept.assign(place(a.columns, 0), {-infinity, infinity});
    blocks_[k].rhs_shifts.assign(place(a.rows, 0), 0);
  }
}

void Face::narrow(int block, int column, int lane, Bounds kept) {
  Bounds& own = blocks_[block].kept[place(column, lane)];
  own = within(kept, own);
}

void Face::shift_rhs(int block, int row, int lane, double by) {
  blocks_[block].rhs_shifts[place(row, lane)] += by;
}

void Face::impose() const {
  for (std::size_t k = 0; k < blocks_.size(); ++k) {
    Block& block = problem_.blocks[k];
    for (int lane = 0; lane < problem_.layout.lanes; ++lane) {
      for (int i = 0; i < block.a.rows; ++i)
        block.rhs(i, lane) += blocks_[k].rhs_shifts[place(i, lane)];
      for (int j = 0; j < block.a.columns; ++j) {
        const auto [lower, upper] =
            within(blocks_[k].kept[place(j, lane)], {block.lower(j, lane), block.upper(j, lane)});
        block.lower(j, lane) = lower;
        block.upper(j, lane) = upper;
      }
    }
  }
}

}  // namespace railwatt::engine
