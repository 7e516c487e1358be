#include "io/series/resample.hpp"

#include <algorithm>
#include <cmath>

#include "model/series.hpp"

namespace railwatt {
namespace {

using namespace std::chrono_literals;
using QuarterHour = std::chrono::duration<std::int64_t, std::ratio<stage_length.count()>>;

double share(std::chrono::seconds part, std::chrono::seconds whole) {
  return static_cast<double>(part.count()) / static_cast<double>(whole.count());
}

bool starts_sparse_hour(std::span<const Piece> rest) {
  if (rest.size() < 4 || std::isnan(rest[0].value) || rest[0].begin.time_since_epoch() % 1h != 0s)
    return false;
  for (int k = 1; k < 4; ++k) {
    if (!rest[k].is_blank || rest[k].begin != rest[0].begin + k * stage_length) return false;
  }
  return true;
}

}  // namespace

void join_hours(std::vector<Piece>& pieces) {
  std::size_t kept = 0;
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    Piece piece = pieces[k];
    if (starts_sparse_hour(std::span(pieces).subspan(k))) {
      k += 3;
      piece.end = std::min(pieces[k].end, piece.begin + 1h);
    }
    pieces[kept++] = piece;
  }
  pieces.resize(kept);
}

QuarterHours quarter_hours(Time begin, Time end) {
  const Time first = std::chrono::floor<QuarterHour>(begin);
  return {first, std::chrono::ceil<QuarterHour>(end - first).count()};
}

std::vector<double> means_of(std::span<const Piece> pieces, QuarterHours grid) {
  std::vector<double> means(grid.count);
  std::vector<std::chrono::seconds> covered(grid.count);
  for (const Piece& piece : pieces) {
    for (Time from = piece.begin; from < piece.end;) {
      const auto k = (from - grid.first) / stage_length;
      const Time to = std::min(piece.end, grid.first + (k + 1) * stage_length);
      // A running mean keeps equal values exact, as a switch that is 1 throughout needs.
      covered[k] += to - from;
      means[k] += (piece.value - means[k]) * share(to - from, covered[k]);
      from = to;
    }
  }
  for (std::size_t k = 0; k < means.size(); ++k) {
    if (covered[k] < stage_length) means[k] = unknown;
  }
  return means;
}

std::vector<double> levels_of(std::span<const Piece> pieces, QuarterHours grid, bool bridge) {
  std::vector<double> levels(grid.count + 1, unknown);
  while (!pieces.empty() && pieces.back().is_blank) pieces = pieces.first(pieces.size() - 1);
  for (std::size_t n = 0; n < pieces.size(); ++n) {
    const Piece& piece = pieces[n];
    const Piece next =
        n + 1 < pieces.size() ? pieces[n + 1] : Piece{piece.end, piece.end, piece.value};
    const Time last = bridge || next.begin == piece.end ? next.begin : piece.begin;
    for (Time time = std::chrono::ceil<QuarterHour>(piece.begin); time <= last;
         time += stage_length) {
      const double way = share(time - piece.begin, next.begin - piece.begin);
      levels[(time - grid.first) / stage_length] =
          time == piece.begin ? piece.value : piece.value + way * (next.value - piece.value);
    }
  }
  return levels;
}

}  // namespace railwatt
