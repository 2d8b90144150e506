#include "daemon/input/tables/header.h"

#include <algorithm>
#include <set>

#include "drivers/text.h"

namespace borda {
namespace {

/// So many rows and columns are looked through for the headings.
constexpr std::size_t most_title_rows = 1000;
constexpr std::size_t most_headings = 500;

/// With `as_group`, an empty cell has the text of the one that is merged over it. A CSV file has
/// lost its merges, so there any text is taken to reach as far as the next.
std::string_view text_over(const Grid& grid, const Grid::Row& row, std::size_t column,
                           bool as_group) {
  std::size_t from = column;
  while (as_group && from > 0 && row.at(from).text.empty()) --from;
  const auto covers = [&](const Grid::Merge& merge) {
    return merge.first_line <= row.line && row.line <= merge.last_line &&
           merge.first_column == from && column <= merge.last_column;
  };
  const bool is_title = from == 0 && row.cells.size() == 1;
  const bool reaches =
      from == column ||
      (!is_title && (grid.merges.empty() || std::ranges::any_of(grid.merges, covers)));
  const std::string& text = row.at(from).text;
  return reaches && !squeezed(text).empty() ? std::string_view(text) : "";
}

TheirHeading heading_over(const Grid& grid, std::size_t last, std::size_t column,
                          const TableSpec& spec, std::size_t most_rows) {
  TheirHeading heading;
  std::string_view below;
  for (std::size_t up = 0; up < most_rows && up <= last; ++up) {
    const Grid::Row& row = grid.rows[last - up];
    // An empty row ends a title. In a CSV file, a heading may itself have several lines.
    if (grid.separator == 0 && row.line + static_cast<int>(up) < grid.rows[last].line) break;
    const std::string_view text = text_over(grid, row, column, !below.empty());
    if (text.empty() || text == below) continue;
    // A row of units may repeat what the heading says.
    const std::string unit = below.empty() ? "" : split_unit(text, spec).unit;
    if (!unit.empty() && heading.name.empty() &&
        unit == split_unit("x " + std::string(below), spec).unit) {
      heading.wordings.clear();
      heading.repeats_unit = true;
      below = "";
    }
    heading.wordings.insert(heading.wordings.begin(),
                            std::string(text) + (below.empty() ? "" : " " + heading.wordings[0]));
    below = text;
    if (heading.name.empty() && split_unit("x " + heading.wordings[0], spec).name != "x")
      heading.name = heading.wordings[0];
  }
  if (heading.wordings.empty()) return heading;
  if (heading.name.empty()) heading.name = heading.wordings.back();
  for (const std::string& wording : heading.wordings) {
    heading.ours = parse_heading(wording, spec);
    if (heading.ours && (!heading.ours->has_rest || wording == heading.name)) {
      heading.name = wording;
      return heading;
    }
  }
  heading.ours.reset();
  return heading;
}

/// For comparing. In a word of mostly plain letters all others count as the same, so that a heading
/// is found in any case, and in a file whose code page is not known.
std::string skeleton_of(std::string_view text) {
  std::string letters = squeezed(text);
  std::string skeleton;
  for (std::string_view rest = letters; !rest.empty();) {
    const std::size_t length = std::max<std::size_t>(utf8_length(rest), 1);
    skeleton += length == 1 ? rest[0] : '?';
    rest.remove_prefix(length);
  }
  return 2 * std::ranges::count(skeleton, '?') < std::ssize(skeleton) ? skeleton : letters;
}

/// Two for each column that is ours or mapped, and one more for each time that it says its unit, so
/// that a row of units belongs to the headings.
int judge(Header& header, const TableSpec& spec, const TableRequest& request) {
  int score = 0;
  std::size_t known = 0;
  std::set<std::string_view> keys;
  for (const MappedColumn& mapped : request.columns) {
    const auto place = mapped.theirs.empty() ? std::nullopt : column_named(mapped.theirs[0]);
    const bool is_headed =
        place && *place < header.headings.size() && !header.headings[*place].name.empty();
    known += is_headed ? 1 : 0;
    score += is_headed ? 1 : 0;
    if ((mapped.theirs.empty() || place) && mapped.ours.column != nullptr)
      keys.insert(mapped.ours.column->key);
  }
  for (const TheirHeading& heading : header.headings) {
    std::vector<Heading> meanings;
    if (heading.ours) meanings.push_back(*heading.ours);
    for (const MappedColumn& mapped : request.columns) {
      if (std::ranges::any_of(mapped.theirs, [&](const std::string& name) {
            return heading.is_called(name, spec);
          }))
        meanings.push_back(mapped.ours);
    }
    const bool is_other = !spec.key_of_others.empty() && known > 0 && !heading.name.empty();
    if (meanings.empty() && !is_other) continue;
    ++known;
    score += split_unit(heading.name, spec).unit.empty() ? 2 : heading.repeats_unit ? 4 : 3;
    for (const Heading& meaning : meanings) {
      if (meaning.column != nullptr) keys.insert(meaning.column->key);
    }
  }
  const std::size_t found = spec.key_of_others.empty() ? keys.size() : known;
  header.is_complete =
      known > 0 && found >= 2 &&
      spec.lacking([&keys](std::string_view key) { return keys.contains(key); }).empty();
  return score;
}

/// The first row that has a number or a time in every such column that is mapped by its place.
std::size_t first_data_row(const Grid& grid, const TableRequest& request) {
  std::vector<std::size_t> places;
  for (const MappedColumn& mapped : request.columns) {
    const auto place = mapped.theirs.empty() ? std::nullopt : column_named(mapped.theirs[0]);
    if (place && mapped.ours.part == Heading::Part::value &&
        mapped.ours.column->form >= ColumnSpec::Form::time)
      places.push_back(*place);
  }
  const auto first = std::ranges::find_if(grid.rows, [&](const Grid::Row& row) {
    return !places.empty() && std::ranges::all_of(places, [&row](std::size_t place) {
      return looks_numeric(row.at(place).text);
    });
  });
  return static_cast<std::size_t>(first - grid.rows.begin());
}

}  // namespace

std::optional<std::size_t> column_named(std::string_view name) {
  const auto column = consume(name, "column ") ? take_column_letters(name, 2) : std::nullopt;
  return name.empty() ? column : std::nullopt;
}

void add_missing_header(Grid& grid, const TableSpec& spec, const TableRequest& request) {
  const std::size_t first = first_data_row(grid, request);
  if (first == grid.rows.size()) return;
  const auto header = find_header(grid, spec, request);
  if (header && header->is_complete && header->headings.size() >= grid.rows[first].cells.size())
    return;
  Grid::Row row{.line = grid.rows[first].line, .width = grid.rows[first].width};
  for (std::size_t column = 0; column < std::max(row.width, grid.rows[first].cells.size());
       ++column)
    row.cells.push_back({"column " + column_letters(column)});
  grid.rows.insert(grid.rows.begin() + static_cast<std::ptrdiff_t>(first), std::move(row));
}

bool looks_numeric(std::string_view cell) {
  for (const std::string_view sign : {"±", "+", "-", "−", "–", " ", "."}) consume(cell, sign);
  return !cell.empty() && cell[0] >= '0' && cell[0] <= '9';
}

bool TheirHeading::is_called(std::string_view wanted, const TableSpec& spec) const {
  const std::string letters = skeleton_of(wanted);
  return !letters.empty() && std::ranges::any_of(wordings, [&](const std::string& wording) {
    const std::string all = skeleton_of(wording);
    return all == letters ||
           (all.starts_with(letters) && skeleton_of(split_unit(wording, spec).name) == letters);
  });
}

std::optional<Header> find_header(const Grid& grid, const TableSpec& spec,
                                  const TableRequest& request, bool stacked) {
  // A block of particulars above the table may name some keys too, so the search goes on a little.
  constexpr std::size_t rows_beyond = 30;
  std::optional<Header> best;
  std::tuple<bool, int, std::ptrdiff_t> best_rank;
  const std::size_t end = std::min(first_data_row(grid, request), most_title_rows);
  for (std::size_t row = 0; row < end; ++row) {
    if (best && best->is_complete && row > best->row + rows_beyond) break;
    const std::vector<Grid::Cell>& cells = grid.rows[row].cells;
    const auto words = std::ranges::count_if(cells, [](const Grid::Cell& cell) {
      return !cell.text.empty() && !looks_numeric(cell.text);
    });
    if (best && words == 0) continue;
    std::size_t width = cells.size();
    if (stacked && row > 0) width = std::max(width, grid.rows[row - 1].cells.size());
    Header header{row};
    for (std::size_t column = 0; column < std::min(width, most_headings); ++column)
      header.headings.push_back(heading_over(grid, row, column, spec, stacked ? 3 : 1));
    const int score = judge(header, spec, request);
    // Where nothing is known, the row of the most words is the likeliest.
    const std::tuple rank(header.is_complete, score, score == 0 ? words : 0);
    if (best && rank <= best_rank) continue;
    best = std::move(header);
    best_rank = rank;
  }
  return best;
}

}  // namespace borda
