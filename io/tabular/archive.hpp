#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "io/tabular/limits.hpp"

struct zip;

namespace railwatt {

/// What may still be unpacked from one file, through all archives inside it.
class UnpackingBudget {
 public:
  /// Throws InputError, naming `name`, if so much is not left.
  void spend(std::size_t bytes, const std::string& name);

 private:
  std::size_t left_ = limits::unpacked_bytes;
};

/// Throws InputError if the data is damaged or beyond the budget.
[[nodiscard]] std::string gunzip(std::string_view bytes, const std::string& name,
                                 UnpackingBudget& budget);

/// A zip in memory.
class ZipArchive {
 public:
  /// The bytes and the budget must outlive this. Throws InputError.
  ZipArchive(std::string_view bytes, std::string name, UnpackingBudget& budget);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Their paths inside the zip.
  [[nodiscard]] const std::vector<std::string>& members() const { return members_; }
  /// In any letter case.
  [[nodiscard]] bool has(const std::string& member) const;
  /// Throws InputError if it is missing, damaged or beyond the budget.
  [[nodiscard]] std::string read(const std::string& member) const;
  /// For messages: prices.zip/may.csv
  [[nodiscard]] std::string name_of(const std::string& member) const {
    return name_ + '/' + member;
  }

 private:
  std::string name_;
  UnpackingBudget* budget_;
  std::shared_ptr<zip> zip_;
  std::vector<std::string> members_;
};

}  // namespace railwatt
