#pragma once

#include <string>
#include <vector>

namespace railwatt {

/// The faults and warnings of a whole reading, each kept once.
class Findings {
 public:
  /// Beyond the first hundred, faults are dropped.
  void fault(std::string message);
  void warn(std::string message);

  [[nodiscard]] bool any_fault() const { return !faults_.empty(); }
  /// Repeated and dropped ones included.
  [[nodiscard]] int faults_met() const { return faults_met_; }
  [[nodiscard]] bool is_full() const { return is_full_; }
  /// Throws InputError with each fault on a line, if there is any.
  void throw_faults() const;
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  std::vector<std::string> faults_;
  int faults_met_ = 0;
  bool is_full_ = false;
  std::vector<std::string> warnings_;
};

}  // namespace railwatt
