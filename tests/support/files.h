#pragma once

#include <string>
#include <string_view>

namespace borda::test {

/// A new folder that goes with this object. It is in memory where the system allows.
class Folder {
 public:
  Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  [[nodiscard]] std::string operator/(std::string_view name) const;

 private:
  std::string path_;
};

void write_file(const std::string& path, std::string_view bytes);
[[nodiscard]] std::string read_file(const std::string& path);

/// A file of the project, such as "config/night.yaml".
[[nodiscard]] std::string project_file(std::string_view name);

/// `text` with the first `from` replaced. Throws if there is none, so a test cannot go stale.
[[nodiscard]] std::string replaced(std::string text, std::string_view from, std::string_view to);

}  // namespace borda::test
