#pragma once

#include <array>
#include <string_view>

/// All that differs between methods, as far as it is a fact and not an algorithm.
///
/// A new method does not compile until it has every one of these traits, a reader (`reader_of`), an
/// evaluation (`evaluate`) and its tables, JSON and plots (the visitors of `Result::method`). Other
/// code asks for a trait, never for a method by name.
namespace borda {

enum class Method { design, microbalance, aerostatic, assessment };

/// How the balance is adjusted before each sequence.
enum class Adjusting { none, internal, by_hand };

struct MethodTraits {
  std::string_view key;        ///< In a scheme and in the JSON.
  std::string_view title;      ///< Of a result whose scheme has no name.
  std::string_view procedure;  ///< As a certificate states it.
  /// The balance is what is calibrated or tested, and the weights only serve for that.
  bool of_balance;
  /// It has references, and gives each other weight a value with an uncertainty.
  bool finds_masses;
  /// The volume of each weight that is no reference is a result, and need not be known.
  bool finds_volumes;
  /// Its comparisons are a design, which must determine every weight.
  bool has_design;
  /// It reads each load of a table against the empty pan, so the air's buoyancy acts in full.
  bool has_load_table;
  /// It weighs in a chamber whose pressure is changed.
  bool varies_pressure;
  Adjusting usual_adjusting;
};

#pragma GCC diagnostic push
#pragma GCC diagnostic error "-Wmissing-field-initializers"

/// Past the last method, the traits have no key.
[[nodiscard]] constexpr MethodTraits traits_of(Method method) {
  switch (method) {
    case Method::design:
      return {.key = "design",
              .title = "Weighing design",
              .procedure = "Substitution weighing in a design, solved by least squares",
              .of_balance = false,
              .finds_masses = true,
              .finds_volumes = false,
              .has_design = true,
              .has_load_table = false,
              .varies_pressure = false,
              .usual_adjusting = Adjusting::none};
    case Method::microbalance:
      return {.key = "microbalance",
              .title = "Calibration of a microbalance",
              .procedure = "Calibration of a microbalance by SIM MWG7/cg-04",
              .of_balance = true,
              .finds_masses = true,
              .finds_volumes = false,
              .has_design = false,
              .has_load_table = true,
              .varies_pressure = false,
              .usual_adjusting = Adjusting::internal};
    case Method::aerostatic:
      return {.key = "aerostatic",
              .title = "Aerostatic weighing",
              .procedure = "Aerostatic weighing",
              .of_balance = false,
              .finds_masses = true,
              .finds_volumes = true,
              .has_design = false,
              .has_load_table = false,
              .varies_pressure = true,
              .usual_adjusting = Adjusting::none};
    case Method::assessment:
      return {.key = "assessment",
              .title = "Assessment of a balance",
              .procedure = "Assessment of a balance by NPL Good Practice Guide 71",
              .of_balance = true,
              .finds_masses = false,
              .finds_volumes = false,
              .has_design = false,
              .has_load_table = false,
              .varies_pressure = false,
              .usual_adjusting = Adjusting::none};
  }
  return {};
}

#pragma GCC diagnostic pop

inline constexpr std::array all_methods{Method::design, Method::microbalance, Method::aerostatic,
                                        Method::assessment};
static_assert(traits_of(static_cast<Method>(all_methods.size())).key.empty(),
              "all_methods lacks a method");

}  // namespace borda
