#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/capability.h"
#include "core/problem.h"
#include "daemon/model/certificate.h"
#include "daemon/model/station.h"
#include "drivers/instrument.h"
#include "drivers/registry.h"

/// A laboratory as its file describes it. docs/files.md explains each key.
namespace borda {

struct ComparatorSpec {
  std::string name;
  std::optional<Connection> connection;  ///< Not needed for typed-in data.
  std::optional<Mass> capacity;
  /// How far loads may differ unless the operator changes its built-in weights.
  std::optional<Mass> weighing_range;
  ComparatorModel model;
  std::optional<int> most_weights;  ///< That its pan has room for.
  std::optional<Mass> least_load;
  // For a scheme that does not say.
  std::optional<Duration> settle;
  std::vector<std::size_t> stations;  ///< Into the lab's.
  std::optional<std::size_t> exchanger;
};

struct ExchangerSpec {
  std::string name;
  Connection connection;
  std::optional<std::string> via;  ///< The comparator whose line it shares.
  int positions = 0;
  std::optional<Duration> move_time;  ///< From one load on the pan to the next. For estimates only.
};

struct PressureControllerSpec {
  std::string name;
  Connection connection;
  Band<Pressure> limits;  ///< What the chamber and all in it can bear.
  Pressure slew_per_minute;
};

struct Site {
  Party laboratory;
  Gravity gravity;
  std::optional<Density> air_density_u;
  std::optional<double> air_correlation;
  std::optional<double> reference_correlation;
  std::optional<Length> altitude;  ///< Only to hold barometers against.
  std::vector<Capability> cmc;     ///< By rising nominal value.
  /// A path. The file is no input of a run, and is read only when a certificate is written.
  std::string certificate_template;
};

struct Lab {
  Site site;
  std::vector<ComparatorSpec> comparators;
  std::vector<ExchangerSpec> exchangers;
  std::vector<StationSpec> stations;
  std::vector<PressureControllerSpec> pressure_controllers;
  std::vector<Weight> weights;
  std::map<std::string, WeightDetails> weight_details;  ///< By each weight's id.
  std::vector<Correlation> correlations;  ///< Between the certified values of `weights`.

  /// Of every instrument that has one.
  [[nodiscard]] std::vector<const Connection*> connections() const;
  [[nodiscard]] std::optional<WeightIndex> weight_with_id(std::string_view id) const;
  /// The weight of that id, or else the only one that has it among its other names.
  [[nodiscard]] std::optional<WeightIndex> weight_called(std::string_view name) const;
};

/// In the weight's own unit, if it has one: "1 kg", "25 lb".
[[nodiscard]] std::string nominal_text(const Weight& weight);
/// The size of that unit. The weight must have one.
[[nodiscard]] Mass own_unit_of(const Weight& weight);

[[nodiscard]] std::vector<std::string> ids_of(const Load& load, std::span<const Weight> weights);

/// The weights' names, joined as in "K1 + K2".
[[nodiscard]] std::string name_of(const Load& load, const Lab& lab);

}  // namespace borda
