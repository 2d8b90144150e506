// The result as a workbook, with a sheet for each table.

#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xlsxwriter.h>

#include <cmath>
#include <fstream>
#include <iterator>
#include <map>
#include <mutex>

#include "daemon/reports/report_formats.h"
#include "daemon/reports/result_report.h"
#include "daemon/reports/sections.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

/// RealMass's table of results, of one kind of mass.
Section masses_sheet(const Result& result, std::optional<Assessed> WeightResult::*kind) {
  const bool is_mass = kind == &WeightResult::mass;
  Section section{is_mass ? "Results" : "Results conventional mass",
                  is_mass ? "Mass" : "Conventional mass",
                  {{"Weight", "", cell::left},
                   {"Role", "", cell::left},
                   {"Value", "g"},
                   {"Minus nominal", "mg"},
                   {"u (k = 1)", "mg"},
                   {"k", ""},
                   {"U", "mg"},
                   {"Minus known value", "mg"},
                   {"U of that (k = 2)", "mg"},
                   {"En", ""}}};
  for (const auto* list : {&result.weights, &result.combinations}) {
    for (const WeightResult& one : *list) {
      if (!(one.*kind)) continue;
      const Assessed& value = *(one.*kind);
      const int decimals = decimals_for(value.u);
      std::vector<Cell> row{
          cell::text(one.weight.id),
          cell::text(name_of(one.role)),
          cell::fixed((one.weight.nominal + value.value).in(units::g), decimals + 3),
          cell::mg(value.value, decimals),
          cell::mg(value.u, decimals),
          cell::fixed(value.k, 2),
          cell::mg(value.expanded_u(), decimals),
          {},
          {},
          {}};
      if (const auto& known = is_mass ? one.weight.mass : one.weight.conventional_mass;
          known && one.agreement.en) {
        row[7] = cell::mg(one.weight.nominal - known->value + value.value, decimals);
        row[8] =
            cell::fixed(2 * std::hypot(value.u.in(units::mg), known->u.in(units::mg)), decimals);
        row[9] = cell::statistic(one.agreement.en);
      }
      section.rows.push_back(std::move(row));
    }
  }
  return section;
}

Section design_sheet(const DesignResult& design) {
  Section section{"Weighing design", "The design, with its residuals"};
  for (const Weight& weight : design.problem.weights) section.columns.push_back({weight.id, ""});
  section.columns.insert(section.columns.end(),
                         {{"Residual", "mg"}, {"Limit", "mg"}, {"Test", ""}, {"Added u", "mg"}});
  for (std::size_t row = 0; row < design.details.size(); ++row) {
    std::vector<Cell>& cells = section.rows.emplace_back();
    for (std::size_t column = 0; column < design.problem.weights.size(); ++column)
      cells.push_back(cell::fixed(design.solution.design.matrix(row, column), 0));
    const Statistic<Mass>& residual = design.judgement.residuals[row];
    const int decimals = decimals_for(residual.limit);
    cells.insert(cells.end(),
                 {cell::mg(residual.value, decimals), cell::mg(residual.limit, decimals),
                  Cell{residual.passed() ? "pass" : "fail", {}, !residual.passed()},
                  cell::mg(design.problem.observations[row].added_u, decimals)});
  }
  return section;
}

Section covariance_sheet(const Result& result) {
  Section section{"Covariance", "Covariance of the results, in mg²", {{"Weight", "", cell::left}}};
  for (std::size_t i = 0; i < result.covariance_mg2.rows(); ++i) {
    section.columns.push_back({result.weights[i].weight.id, ""});
    std::vector<Cell>& row = section.rows.emplace_back(1, cell::text(result.weights[i].weight.id));
    for (std::size_t j = 0; j < result.covariance_mg2.rows(); ++j)
      row.push_back({"e", result.covariance_mg2(i, j)});
  }
  return section;
}

/// libxlsxwriter writes only to a path, so it is given that of a file in memory.
class Workbook {
 public:
  explicit Workbook(std::vector<Stamp> stamps)
      : stamps_(std::move(stamps)),
        file_(memfd_create("borda-report", MFD_CLOEXEC)),
        path_(fmt::format("/proc/self/fd/{}", file_)),
        book_(workbook_new(path_.c_str())) {
    if (book_ == nullptr) throw std::bad_alloc();
  }
  Workbook(const Workbook&) = delete;
  Workbook& operator=(const Workbook&) = delete;
  ~Workbook() {
    if (book_ != nullptr) lxw_workbook_free(book_);
    close(file_);
  }

  void begin(const std::string& name, const std::string& title) {
    sheet_ = workbook_add_worksheet(book_, name.c_str());
    if (sheet_ == nullptr) throw std::logic_error("two sheets are called " + name);
    row_ = 0;
    for (const Stamp& stamp : stamps_) line({Cell{stamp.sentence(), {}, true}}, true);
    line({cell::text(title)}, true);
  }

  /// Text is always written as text, whatever it starts with.
  void line(const std::vector<Cell>& cells, bool bold = false) {
    lxw_col_t column = 0;
    for (const Cell& one : cells) {
      if (one.number) {
        worksheet_write_number(sheet_, row_, column, *one.number, format_of(one, bold));
      } else if (!one.text.empty()) {
        worksheet_write_string(sheet_, row_, column, one.text.c_str(), format_of(one, bold));
      }
      ++column;
    }
    ++row_;
  }

  void add(const Section& section) {
    if (section.rows.empty()) return;
    begin(section.name, section.title);
    std::vector<Cell> headings;
    for (const Table::Column& column : section.columns) {
      std::size_t width =
          width_of(headings
                       .emplace_back(cell::text(column.heading +
                                                (column.unit.empty() ? "" : " / " + column.unit)))
                       .text);
      for (const std::vector<Cell>& row : section.rows)
        width = std::max(width, width_of(row[headings.size() - 1].text));
      set_width(headings.size() - 1, std::clamp<std::size_t>(width, 8, 80));
    }
    line(headings, true);
    worksheet_freeze_panes(sheet_, row_, 0);
    for (const std::vector<Cell>& row : section.rows) line(row);
    line({});
    line({cell::text(section.footnote)});
  }

  void set_width(std::size_t column, std::size_t characters) {
    worksheet_set_column(sheet_, static_cast<lxw_col_t>(column), static_cast<lxw_col_t>(column),
                         static_cast<double>(characters) + 3, nullptr);
  }

  std::string finish() {
    const lxw_error error = workbook_close(std::exchange(book_, nullptr));
    if (error != LXW_NO_ERROR)
      throw std::runtime_error(std::string("cannot make the workbook: ") + lxw_strerror(error));
    std::ifstream file(path_, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
  }

 private:
  /// A number keeps all its digits, and shows those that the other formats do.
  lxw_format* format_of(const Cell& one, bool bold) {
    std::string code = "General";
    if (const std::size_t point = one.text.find('.'); one.number && point != std::string::npos)
      code = "0." + std::string(one.text.size() - point - 1, '0');
    if (one.number && one.text.find('e') != std::string::npos) code = "0.000E+00";
    lxw_format*& format = formats_[{code, bold, one.failed}];
    if (format != nullptr) return format;
    format = workbook_add_format(book_);
    format_set_num_format(format, code.c_str());
    if (bold) format_set_bold(format);
    if (one.failed) format_set_font_color(format, 0xB00020);
    return format;
  }

  std::vector<Stamp> stamps_;
  int file_;
  std::string path_;
  lxw_workbook* book_;
  lxw_worksheet* sheet_ = nullptr;
  lxw_row_t row_ = 0;
  std::map<std::tuple<std::string, bool, bool>, lxw_format*> formats_;
};

}  // namespace

std::string result_xlsx(const Result& result) {
  // libxlsxwriter is not safe on two threads at once: it dates a workbook through gmtime.
  static std::mutex one_at_a_time;
  const std::lock_guard lock(one_at_a_time);
  Workbook book(stamps_of(result));
  book.begin("Summary", title_of(result));
  book.set_width(0, 14);
  book.line({cell::text("Verdict"), Cell{result.passed() ? "pass" : "fail", {}, !result.passed()}},
            true);
  for (const std::string& failure : result.findings.texts(Severity::failure))
    book.line({cell::text("Reason"), Cell{failure, {}, true}});
  for (const std::string& warning : result.findings.texts(Severity::warning))
    book.line({cell::text("Warning"), Cell{warning, {}, true}});
  for (const auto& [label, value] : particulars_of(result))
    book.line({cell::text(label), cell::text(value)});
  for (const std::string& note : result.findings.texts(Severity::note))
    book.line({cell::text("Note"), cell::text(note)});

  book.add(masses_sheet(result, &WeightResult::mass));
  book.add(masses_sheet(result, &WeightResult::conventional));
  if (const auto* design = std::get_if<DesignResult>(&result.method))
    book.add(design_sheet(*design));
  for (const Section& section : sections_of(result)) {
    if (!section.is_summary) book.add(section);
  }
  book.add(covariance_sheet(result));
  for (const Section& section : input_sections(result)) book.add(section);
  book.add(events_section(result));
  return book.finish();
}

}  // namespace borda
