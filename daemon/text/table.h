#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace borda {

/// Columns of text for a terminal. A column with nothing below its heading is left out.
class Table {
 public:
  enum class Align { left, right };
  struct Column {
    std::string heading;
    std::string unit;  ///< On a second line of the heading.
    Align align = Align::right;
  };

  explicit Table(std::vector<Column> columns) : columns_(std::move(columns)) {}

  /// One cell for each column.
  void add(std::vector<std::string> row) { rows_.push_back(std::move(row)); }

  [[nodiscard]] std::string str() const;

 private:
  std::vector<Column> columns_;
  std::vector<std::vector<std::string>> rows_;
};

/// The number of characters in UTF-8 text.
[[nodiscard]] std::size_t width_of(std::string_view text);

}  // namespace borda
