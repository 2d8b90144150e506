#include "daemon/input/design_catalogue.h"

#include "core/units.h"
#include "daemon/embedded.h"
#include "daemon/formats/yaml.h"
#include "drivers/text.h"

namespace borda {

std::vector<NamedDesign> design_catalogue(std::size_t weights, Catalogue edition) {
  const EmbeddedFile file =
      embedded_files(edition == Catalogue::current ? "config/designs/catalogue.yaml"
                                                   : "daemon/input/catalogue-0.1.0.yaml")
          .at(0);
  Diagnostics none;
  const Node root = parse_document({std::string(file.path), std::string(file.text)}, none);
  std::vector<NamedDesign> designs;
  for (std::size_t i = 0; i < root.children.size(); i += 2) {
    NamedDesign& design = designs.emplace_back(NamedDesign{root.children[i].text});
    for (const Node& nominal : root.children[i + 1].find("nominals")->children) {
      design.nominals.push_back(parse_decimal(nominal.text).value());
    }
    for (const Node& text : root.children[i + 1].find("rows")->children) {
      std::vector<int>& row = design.rows.emplace_back();
      for (const std::string_view mark : words_of(text.text)) {
        row.push_back(int{mark == "+"} - int{mark == "-"});
      }
    }
  }

  const auto add_family = [&](const char* name,
                              bool (*has)(std::size_t, std::size_t, std::size_t)) {
    NamedDesign& design = designs.emplace_back(NamedDesign{name, std::vector(weights, 1.0)});
    for (std::size_t a = 0; a < weights; ++a) {
      for (std::size_t b = 0; b < weights; ++b) {
        if (a == b || !has(a, b, weights)) continue;
        std::vector<int>& row = design.rows.emplace_back(weights);
        row[a] = 1;
        row[b] = -1;
      }
    }
  };
  add_family("all-pairs",
             [](std::size_t a, std::size_t b, std::size_t /*count*/) { return a < b; });
  add_family("cyclic",
             [](std::size_t a, std::size_t b, std::size_t count) { return b == (a + 1) % count; });
  add_family("one-to-one",
             [](std::size_t a, std::size_t /*b*/, std::size_t /*count*/) { return a == 0; });
  return designs;
}

}  // namespace borda
