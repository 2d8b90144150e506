#pragma once

#include <optional>
#include <string>
#include <vector>

namespace borda::html {

/// A chart. Its numbers are in the units that the axes' labels name.
struct Plot {
  struct Point {
    double x = 0;
    double y = 0;
    double bar = 0;  ///< Half its length.
    bool failed = false;
  };
  enum class Style { dots, line, limit, limit_marks };
  struct Trace {
    std::vector<Point> points;
    Style style = Style::dots;
    int colour = 0;
    std::string label;  ///< In the legend, if any.
  };

  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<Trace> traces;
  bool x_is_count = false;
  int height = 200;
};

/// A figure with inline SVG. Empty if the plot has no point.
[[nodiscard]] std::string figure_of(const Plot& plot);

}  // namespace borda::html
