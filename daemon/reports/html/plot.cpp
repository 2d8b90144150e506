#include "daemon/reports/html/plot.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "daemon/reports/html/page.h"

namespace borda::html {
namespace {

constexpr double plot_width = 720;
constexpr double left_edge = 68;
constexpr double right_edge = plot_width - 10;
constexpr std::array colours{"#1f6fb2", "#e07b00", "#2e8b57", "#8e44ad", "#57606a"};
constexpr const char* alarm_colour = "#b00020";

struct Axis {
  double low = std::numeric_limits<double>::max();
  double high = std::numeric_limits<double>::lowest();
  double step = 1;
  double from_pixel = 0;
  double to_pixel = 0;

  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }

  /// Leaves a margin, and chooses about this many round ticks.
  void fit(int ticks, bool whole, double from, double to) {
    const double span = high - low > 1e-9 * std::abs(high) && high > low
                            ? high - low
                            : std::max(1e-3 * std::abs(high), 1e-3);
    const double margin = whole               ? std::max(0.5, span / 50)
                          : high - low < span ? span / 2
                                              : span / 25;
    low -= margin;
    high += margin;
    const double rough = (high - low) / ticks;
    const double decade = std::pow(10.0, std::floor(std::log10(rough)));
    step = decade * (rough < 1.5 * decade   ? 1
                     : rough < 3.5 * decade ? 2
                     : rough < 7.5 * decade ? 5
                                            : 10);
    if (whole) step = std::max(step, 1.0);
    from_pixel = from;
    to_pixel = to;
  }

  [[nodiscard]] double pixel(double value) const {
    return from_pixel + (value - low) / (high - low) * (to_pixel - from_pixel);
  }

  [[nodiscard]] std::vector<std::pair<double, std::string>> ticks() const {
    const int decimals = std::max(0, -static_cast<int>(std::floor(std::log10(step) + 1e-9)));
    std::vector<std::pair<double, std::string>> all;
    for (auto n = std::llround(std::ceil(low / step)); static_cast<double>(n) * step <= high; ++n) {
      const double value = static_cast<double>(n) * step;
      all.emplace_back(value,
                       fmt::format("{}{:.{}f}", n < 0 ? "−" : "", std::abs(value), decimals));
    }
    return all;
  }
};

/// A long trace keeps the lowest and the highest of each run of points, so no spike is lost.
std::vector<Plot::Point> thinned(const std::vector<Plot::Point>& points) {
  const auto run = static_cast<std::ptrdiff_t>(points.size() / 400);
  if (run < 3) return points;
  std::vector<Plot::Point> kept;
  for (auto first = points.begin(); first != points.end();) {
    const auto last = first + std::min(run, points.end() - first);
    const auto [least, most] = std::ranges::minmax_element(first, last, {}, &Plot::Point::y);
    kept.insert(kept.end(), {*std::min(least, most), *std::max(least, most)});
    first = last;
  }
  return kept;
}

const char* colour_of(const Plot::Trace& trace) {
  return trace.style >= Plot::Style::limit
             ? alarm_colour
             : colours.at(static_cast<std::size_t>(trace.colour) % colours.size());
}

std::string drawing_of(const Plot::Trace& trace, const Axis& x, const Axis& y, double radius) {
  std::string path;
  std::string dots;
  for (const Plot::Point& point : thinned(trace.points)) {
    const double across = x.pixel(point.x);
    const double down = y.pixel(point.y);
    if (trace.style == Plot::Style::limit_marks) {
      const double half = std::min(14.0, 0.4 * (x.pixel(1) - x.pixel(0)));
      path += fmt::format("M{:.1f} {:.1f}h{:.1f}", across - half, down, 2 * half);
    } else if (trace.style != Plot::Style::dots) {
      path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : 'L', across, down);
    } else {
      if (point.bar > 0)
        path += fmt::format("M{:.1f} {:.1f}h6m-3 0V{:.1f}m-3 0h6", across - 3,
                            y.pixel(point.y - point.bar), y.pixel(point.y + point.bar));
      dots += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}"{}/>)", across, down,
                          point.failed ? 4.5 : radius,
                          point.failed ? fmt::format(" fill=\"{}\"", alarm_colour) : "");
    }
  }
  return fmt::format(
      "<g fill=\"{0}\"><path d=\"{1}\" fill=\"none\" stroke=\"{0}\" "
      "stroke-width=\"1.2\"{2}/>{3}</g>\n",
      colour_of(trace), path, trace.style == Plot::Style::limit ? R"( stroke-dasharray="5 4")" : "",
      dots);
}

}  // namespace

std::string figure_of(const Plot& plot) {
  Axis x;
  Axis y;
  std::size_t count = 0;
  std::string legend;
  for (const Plot::Trace& trace : plot.traces) {
    count += trace.points.size();
    for (const Plot::Point& point : trace.points) {
      x.include(point.x);
      y.include(point.y - point.bar);
      y.include(point.y + point.bar);
    }
    if (!trace.label.empty())
      legend += fmt::format(R"(<tspan fill="{}">&#8195;{} {}</tspan>)", colour_of(trace),
                            trace.style == Plot::Style::dots ? "●" : "—", escaped(trace.label));
  }
  if (count == 0) return "";
  const double top = legend.empty() ? 6 : 20;
  const double bottom = plot.height - 36;
  x.fit(9, plot.x_is_count, left_edge, right_edge);
  y.fit(plot.height / 40, false, bottom, top);

  std::string svg =
      fmt::format(R"(<figure>{}<svg viewBox="0 0 {} {}" role="img" aria-label="{}">)",
                  element("figcaption", plot.title), plot_width, plot.height, escaped(plot.title));
  for (const auto& [value, label] : y.ticks()) {
    svg += fmt::format(
        R"(<path d="M{0} {1:.1f}H{2}" stroke="{3}"/><text x="{4}" y="{1:.1f}" dy="4" text-anchor="end">{5}</text>)",
        left_edge, y.pixel(value), right_edge, value == 0 ? "#8c959f" : "#e6e9ed", left_edge - 5,
        label);
  }
  for (const auto& [value, label] : x.ticks()) {
    svg += fmt::format(
        R"(<path d="M{0:.1f} {1}v4" stroke="#57606a"/><text x="{0:.1f}" y="{1}" dy="16" text-anchor="middle">{2}</text>)",
        x.pixel(value), bottom, label);
  }
  svg += fmt::format(
      R"svg(<path d="M{0} {1}V{2}H{3}" fill="none" stroke="#57606a"/><text x="{4}" y="{2}" dy="32" text-anchor="middle">{5}</text>)svg"
      R"svg(<text transform="translate(11 {6}) rotate(-90)" text-anchor="middle">{7}</text><text x="{3}" y="12" text-anchor="end">{8}</text>)svg"
      "\n",
      left_edge, top, bottom, right_edge, (left_edge + right_edge) / 2, escaped(plot.x_label),
      (top + bottom) / 2, escaped(plot.y_label), legend);
  for (const Plot::Trace& trace : plot.traces)
    svg += drawing_of(trace, x, y, count > 100 ? 1.6 : 3);
  return svg + "</svg></figure>\n";
}

}  // namespace borda::html
