#include "cli/report/page.hpp"

#include <map>

#include "cli/embedded.hpp"

namespace railwatt::cli {
namespace {

std::string escaped(std::string_view text, const std::map<char, std::string_view>& escapes) {
  std::string safe;
  for (const char letter : text) {
    const auto found = escapes.find(letter);
    safe += found == escapes.end() ? std::string_view(&letter, 1) : found->second;
  }
  return safe;
}

std::string_view page_file(std::string_view name) {
  return embedded_files().at("page/" + std::string(name));
}

}  // namespace

std::string assemble_page(std::string_view title, std::string_view data) {
  std::string page;
  std::string_view rest = page_file("page.html");
  for (auto open = rest.find("{{"); open != std::string_view::npos; open = rest.find("{{")) {
    const std::size_t close = rest.find("}}", open);
    const std::string_view name = rest.substr(open + 2, close - open - 2);
    page += rest.substr(0, open);
    if (name == "title") {
      page += escaped(title, {{'<', "&lt;"}, {'>', "&gt;"}, {'&', "&amp;"}});
    } else if (name == "data") {
      page += escaped(data, {{'<', "\\u003c"}});  // without it, no text can end the script
    } else {
      page += page_file(name);
    }
    rest.remove_prefix(close + 2);
  }
  return page += rest;
}

}  // namespace railwatt::cli
