#include "daemon/certificate/page.h"

#include <fmt/format.h>
#include <nettle/base64.h>
#include <nlohmann/json.hpp>

#include <map>

#include "daemon/certificate/template_values.h"
#include "daemon/embedded.h"
#include "daemon/formats/text_template.h"
#include "daemon/reports/html/page.h"
#include "drivers/text.h"

namespace borda {
namespace {

std::string data_address(const std::string& path, const Location& where,
                         const TemplateFiles& files) {
  const std::map<std::string, std::string> types{{".png", "png"},   {".jpg", "jpeg"},
                                                 {".jpeg", "jpeg"}, {".gif", "gif"},
                                                 {".webp", "webp"}, {".svg", "svg+xml"}};
  const auto type = types.find(lower_case(path.substr(std::min(path.rfind('.'), path.size()))));
  if (type == types.end() || path.find("//") != std::string::npos) {
    throw InputError(
        where,
        fmt::format(
            "'{:.200}' is not an image on this machine, so it cannot be kept with the certificate",
            printable(path)),
        "Name a .png, .jpg, .gif, .webp or .svg file beside the template");
  }
  const std::string bytes = files(path, where);
  std::string encoded(BASE64_ENCODE_RAW_LENGTH(bytes.size()), '\0');
  base64_encode_raw(encoded.data(), bytes.size(),
                    reinterpret_cast<const std::uint8_t*>(bytes.data()));
  return fmt::format("data:image/{};base64,{}", type->second, encoded);
}

/// Users' texts have no bare quotes, so each `src="..."` is the template's own.
std::string with_images(std::string_view page, const SourceFile& form, const TemplateFiles& files) {
  std::string whole;
  for (std::size_t at = page.find("src="); at != std::string_view::npos; at = page.find("src=")) {
    whole += page.substr(0, at + 4);
    page.remove_prefix(at + 4);
    const std::size_t end = page.starts_with('"') || page.starts_with('\'')
                                ? page.find(page[0], 1)
                                : std::string_view::npos;
    if (end == std::string_view::npos || page.substr(1).starts_with("data:")) continue;
    const std::string path(page.substr(1, end - 1));
    whole += '"' + data_address(path, place_of_text(form, path), files) + '"';
    page.remove_prefix(end + 1);
  }
  return whole.append(page);
}

/// What the template has not asked for, and must not be hidden.
std::string missing_marks(const Certificate& certificate, const std::set<std::string>& asked) {
  std::string marks;
  const auto add = [&marks](const std::string& sentence) {
    marks += html::element(
        R"(p style="border: 2pt solid; padding: 2mm; color: #b00020; font-weight: bold")",
        sentence);
  };
  for (const Stamp& stamp : certificate.stamps()) {
    if (!asked.contains(lower_case(stamp.word))) add(stamp.sentence());
  }
  if (!certificate.issuance.replaces.empty() && !asked.contains("replaces"))
    add(fmt::format("This certificate replaces certificate {}.", certificate.issuance.replaces));
  return marks;
}

}  // namespace

SourceFile usual_template() {
  const EmbeddedFile file = embedded_files("config/certificate/template.html").at(0);
  return {"the built-in template", std::string(file.text)};
}

std::string certificate_page(const Certificate& certificate, const SourceFile& form,
                             const TemplateFiles& files) {
  const char mark = form.bytes.find("{{decimal_comma}}") != std::string::npos ? ',' : '.';
  const FilledTemplate filled =
      fill_template(form, template_values(certificate, mark), html::escaped);
  if (!filled.names.contains("number"))
    throw InputError({form.path}, "the template does not show the certificate's number",
                     "Add {{number}}; 'borda init --template' writes a whole template");
  std::string page = with_images(filled.text, form, files);
  const std::size_t body = page.find('>', lower_case(page).find("<body"));
  page.insert(body == std::string::npos ? 0 : body + 1, missing_marks(certificate, filled.names));
  // The page is in UTF-8 whatever its template was in. A browser believes this mark before all
  // else.
  return lower_case(page).find("charset=\"utf-8\"") != std::string::npos ? page : "\uFEFF" + page;
}

}  // namespace borda
