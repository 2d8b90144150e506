#pragma once

#include <functional>
#include <string>

#include "daemon/certificate/certificate.h"
#include "daemon/formats/diagnostics.h"
#include "daemon/model/snapshot.h"

namespace borda {

/// The template that comes with the program.
[[nodiscard]] SourceFile usual_template();

/// Gives the bytes of a file that a template names at that place. Throws InputError.
using TemplateFiles = std::function<std::string(const std::string& path, const Location& where)>;

/// One HTML file that needs no other, since the template's images are put into it. `form` is in
/// UTF-8. Whatever it leaves out, a draft or an amendment still says that it is one. Throws
/// InputError.
[[nodiscard]] std::string certificate_page(const Certificate& certificate, const SourceFile& form,
                                           const TemplateFiles& files);

}  // namespace borda
