#include "io/qps/writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>
#include <vector>

namespace railwatt {
namespace {

std::string escaped(std::string_view name) {
  constexpr std::string_view special = "%$*'\"\x7f";
  std::string text;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    const bool plain = byte > ' ' && special.find(c) == std::string_view::npos;
    text += plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return text;
}

class Writer {
 public:
  Writer(const qp::Problem& problem, const qp::Names& names) : problem_(problem) {
    std::ranges::transform(names.variables, std::back_inserter(variables_), escaped);
    std::ranges::transform(names.rows, std::back_inserter(rows_), escaped);
    while (std::ranges::find(rows_, objective_) != rows_.end()) objective_ += '_';
  }

  std::string run(std::string_view title) && {
    line("NAME {}", escaped(title));
    write_rows();
    write_columns();
    write_right_sides();
    write_ranges();
    write_bounds();
    write_quadratic();
    line("ENDATA");
    return std::move(text_);
  }

 private:
  template <class... Values>
  void line(fmt::format_string<Values...> format, Values&&... values) {
    fmt::format_to(std::back_inserter(text_), format, std::forward<Values>(values)...);
    text_ += '\n';
  }

  /// A range is a row of type G with its width under RANGES.
  [[nodiscard]] char type(int row) const {
    if (problem_.row_lower[row] == problem_.row_upper[row]) return 'E';
    if (std::isfinite(problem_.row_lower[row])) return 'G';
    return std::isfinite(problem_.row_upper[row]) ? 'L' : 'N';
  }

  void write_rows() {
    line("ROWS\n N {}", objective_);
    for (int i = 0; i < problem_.rows(); ++i) line(" {} {}", type(i), rows_[i]);
  }

  void write_columns() {
    const linalg::SparseMatrix& a = problem_.a;
    line("COLUMNS");
    for (int j = 0; j < a.columns; ++j) {
      if (problem_.q[j] != 0 || a.starts[j] == a.starts[j + 1])
        line(" {} {} {}", variables_[j], objective_, problem_.q[j]);
      for (int k = a.starts[j]; k < a.starts[j + 1]; ++k)
        line(" {} {} {}", variables_[j], rows_[a.indices[k]], a.values[k]);
    }
  }

  void write_right_sides() {
    line("RHS");
    if (problem_.constant != 0) line(" RHS {} {}", objective_, -problem_.constant);
    for (int i = 0; i < problem_.rows(); ++i) {
      const double side = type(i) == 'L' ? problem_.row_upper[i] : problem_.row_lower[i];
      if (type(i) != 'N' && side != 0) line(" RHS {} {}", rows_[i], side);
    }
  }

  void write_ranges() {
    line("RANGES");
    for (int i = 0; i < problem_.rows(); ++i) {
      const double width = problem_.row_upper[i] - problem_.row_lower[i];
      if (width > 0 && std::isfinite(width)) line(" RANGE {} {}", rows_[i], width);
    }
  }

  void write_bounds() {
    line("BOUNDS");
    for (int j = 0; j < problem_.variables(); ++j) {
      const double lower = problem_.lower[j];
      const double upper = problem_.upper[j];
      if (lower == upper) {
        line(" FX BOUND {} {}", variables_[j], lower);
        continue;
      }
      if (std::isinf(lower)) line(" {} BOUND {}", std::isinf(upper) ? "FR" : "MI", variables_[j]);
      if (std::isfinite(lower) && lower != 0) line(" LO BOUND {} {}", variables_[j], lower);
      if (std::isfinite(upper)) line(" UP BOUND {} {}", variables_[j], upper);
    }
  }

  void write_quadratic() {
    const linalg::SparseMatrix& p = problem_.p;
    if (p.nonzeros() > 0) line("QUADOBJ");
    for (int j = 0; j < p.columns; ++j) {
      for (int k = p.starts[j]; k < p.starts[j + 1]; ++k)
        line(" {} {} {}", variables_[p.indices[k]], variables_[j], p.values[k]);
    }
  }

  const qp::Problem& problem_;
  std::vector<std::string> variables_;
  std::vector<std::string> rows_;
  std::string objective_ = "cost";
  std::string text_;
};

}  // namespace

std::string qps_text(const qp::Problem& problem, const qp::Names& names, std::string_view title) {
  return Writer(problem, names).run(title);
}

}  // namespace railwatt
