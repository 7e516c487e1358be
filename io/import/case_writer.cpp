#include "io/import/case_writer.hpp"

#include <fmt/format.h>

#include <fstream>
#include <string>

#include "io/csv/csv_writer.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"

namespace railwatt::importer {
namespace {

constexpr auto case_name = "case.toml";
constexpr auto series_name = "series.csv";
constexpr std::string_view import_mark =
    "# Written by railwatt import, which replaces this file for as long as this line stands.";

std::string toml_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : printable(text, text.size())) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
  }
  return quoted + '"';
}

std::string column_name(const DraftItem& item, std::string_view key) {
  return fmt::format("{}.{}", item.id, key);
}

std::string toml_value(const DraftItem& item, std::string_view key, const DraftItem::Value& value) {
  if (const auto* id = std::get_if<std::string>(&value)) return toml_string(*id);
  if (const auto* list = std::get_if<std::vector<double>>(&value)) {
    return fmt::format("[{}]", fmt::join(*list, ", "));
  }
  const auto& profile = std::get<Profile>(value);
  if (profile.is_constant()) return fmt::format("{}", profile[0]);
  return fmt::format("{{ file = \"{}\", column = {} }}", series_name,
                     toml_string(column_name(item, key)));
}

std::string comment(std::string_view heading, const std::vector<std::string>& lines) {
  std::string text = lines.empty() ? "" : fmt::format("#\n# {}:\n", heading);
  for (const std::string& line : lines) text += "# - " + printable(line, line.size()) + '\n';
  return text;
}

std::string case_text(const CaseDraft& draft) {
  constexpr std::int64_t day_stages = 96;
  const std::int64_t stages = draft.snapshots.total_stages();
  const bool is_whole = fits_one_horizon(draft);

  std::string text = fmt::format("{}\n", import_mark);
  text += comment("Left out, which may change the optimum", draft.omissions.lines(limits::items));
  text += comment("Left out, without effect on a DC dispatch", draft.omissions.harmless());
  text += "\nformat = 1\n";
  if (!draft.name.empty()) text += fmt::format("name = {}\n", toml_string(draft.name));
  text += fmt::format("\n[time]\nstart = {}\nsteps = {}\nhorizon = {}\n",
                      TimeZone{}.iso(draft.snapshots.start), is_whole ? 1 : stages,
                      is_whole ? stages : day_stages);
  text += fmt::format("\n[network]\nvoltage_kv = {}\n", draft.voltage_kv);
  if (!draft.reference.empty()) text += "reference = " + toml_string(draft.reference) + '\n';

  for (const std::string_view kind : {"area", "line", "reservoir", "plant", "battery"}) {
    for (const DraftItem& item : draft.items()) {
      if (item.kind != kind) continue;
      text += fmt::format("\n[[{}]]\nid = {}\n", kind, toml_string(item.id));
      for (const auto& [key, value] : item.keys) {
        text += fmt::format("{} = {}\n", key, toml_value(item, key, value));
      }
    }
  }
  return text;
}

struct SeriesColumn {
  std::string name;
  const Profile* profile;
};

std::vector<SeriesColumn> series_columns(const CaseDraft& draft) {
  std::vector<SeriesColumn> columns;
  for (const DraftItem& item : draft.items()) {
    for (const auto& [key, value] : item.keys) {
      const auto* profile = std::get_if<Profile>(&value);
      if (profile == nullptr || profile->is_constant()) continue;
      columns.push_back({column_name(item, key), profile});
    }
  }
  return columns;
}

void write_series(std::ostream& out, const Snapshots& snapshots,
                  const std::vector<SeriesColumn>& columns) {
  results::CsvWriter csv(out);
  csv.text("start").text("end");
  for (const SeriesColumn& column : columns) csv.text(column.name);
  csv.end_row();
  const TimeZone utc;
  Time time = snapshots.start;
  for (std::size_t k = 0; k < snapshots.stages.size(); ++k) {
    csv.text(utc.iso(time));
    time += snapshots.stages[k] * stage_length;
    csv.text(utc.iso(time));
    for (const SeriesColumn& column : columns) csv.number((*column.profile)[k]);
    csv.end_row();
  }
}

}  // namespace

bool fits_one_horizon(const CaseDraft& draft) {
  const std::int64_t stages = draft.snapshots.total_stages();
  return stages <= limits::stages && stages * std::ssize(draft.items()) <= limits::problem_size;
}

void require_no_other_case(const std::filesystem::path& folder) {
  std::string start(import_mark.size(), ' ');
  if (std::filesystem::is_regular_file(folder / case_name)) {
    std::ifstream(folder / case_name).read(start.data(), std::ssize(start));
  }
  if (start == import_mark) return;
  for (const char* name : {case_name, series_name}) {
    if (!std::filesystem::exists(std::filesystem::symlink_status(folder / name))) continue;
    throw InputError(fmt::format("{} exists, and is not from an import; name a new folder",
                                 (folder / name).string()));
  }
}

void write_case(const CaseDraft& draft, results::ResultFolder& folder) {
  folder.write(case_name, case_text(draft));
  const std::vector<SeriesColumn> columns = series_columns(draft);
  if (columns.empty()) return;
  folder.write(series_name,
               [&](std::ostream& out) { write_series(out, draft.snapshots, columns); });
}

}  // namespace railwatt::importer
