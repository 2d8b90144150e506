#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "daemon/input/sources.h"
#include "daemon/model/scheme.h"

namespace borda {

/// What a scheme is read for. Each asks different things of it.
enum class Purpose {
  check,     ///< Whichever of the next two the scheme is meant for.
  solve,     ///< Every comparison must hold data.
  measure,   ///< Some comparison must lack data, and all that measuring needs must be there.
  simulate,  ///< Typed-in data are set aside, and what measuring lacks is made up.
  design,    ///< It needs no comparisons, and its weights need only their nominal values.
};

struct SchemeInput {
  Scheme scheme;
  std::vector<Diagnostic> warnings;
  std::vector<Diagnostic> objections;  ///< To stored input: why it would be refused if it were new.
};

/// Gives the scheme of a stored run that has been measured to its end, if there is one.
using StoredSchemes = std::function<std::optional<Scheme>(RunId run)>;

/// Reads and checks a scheme with its lab. Throws InputError with every mistake that it finds.
[[nodiscard]] SchemeInput read_scheme(Sources& sources, Purpose purpose,
                                      const StoredSchemes& stored = {});

struct LabInput {
  Lab lab;
  std::vector<Diagnostic> warnings;
};

/// Reads a lab file. Nothing if the file is a scheme instead. Throws InputError.
[[nodiscard]] std::optional<LabInput> read_lab_file(Sources& sources);

}  // namespace borda
