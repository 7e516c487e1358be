#include "io/results/summary.hpp"

#include <fmt/core.h>

#include <fstream>
#include <iterator>

#include "io/results/json.hpp"
#include "model/error.hpp"

namespace railwatt::results {
namespace fs = std::filesystem;
namespace {

/// Not an object where the file is absent or damaged.
Json load(const fs::path& file) {
  std::error_code absent;
  if (!fs::is_regular_file(file, absent)) return {};
  return from_text(std::string(std::istreambuf_iterator<char>(std::ifstream(file).rdbuf()), {}));
}

std::vector<std::string> texts_in(const Json& value) {
  std::vector<std::string> texts;
  for (const Json& entry : value) {
    if (entry.is_string()) texts.push_back(entry.get<std::string>());
  }
  return texts;
}

Summary summary_in(const fs::path& file) {
  const Json json = load(file);
  if (!json.contains("format")) {
    throw InputError(fmt::format("{}: this is not a result of railwatt", file.string()));
  }
  if (json["format"] != result_format) {
    throw InputError(fmt::format("{}: the format is {}, and this version reads format {}",
                                 file.string(), to_text(json["format"]), result_format));
  }
  Summary summary{.name = file.filename()};
  for (const auto& [key, value] : json.items()) {
    if (value.is_number()) summary.numbers[key] = value.get<double>();
    for (const std::string& text : texts_in(value)) {
      std::string& joined = summary.texts[key];
      joined += (joined.empty() ? "" : " ") + text;
    }
  }
  const Json costs = json.value("costs", Json::object());
  for (const auto& [part, value] : costs.items()) {
    if (value.is_number()) summary.numbers["costs." + part] = value.get<double>();
  }
  return summary;
}

}  // namespace

std::string write_summary(ResultFolder& folder, const std::string& name, Json summary) {
  summary["files"] = folder.names();
  summary["files"].push_back(name);
  std::string text = to_text(summary) + '\n';
  folder.write(name, text);
  return text;
}

Summary read_summary(const fs::path& folder) {
  for (const std::string_view name : summary_names) {
    std::error_code absent;
    if (fs::exists(folder / name, absent)) return summary_in(folder / name);
  }
  throw InputError(fmt::format("{}: no kpis.json or result.json; give a folder that --out named",
                               folder.string()));
}

std::vector<std::string> listed_files(const fs::path& summary) {
  const Json json = load(summary);
  return json.contains("files") ? texts_in(json["files"]) : std::vector<std::string>();
}

}  // namespace railwatt::results
