#pragma once

#include <string_view>
#include <vector>

#include "daemon/input/tables/table_spec.h"

namespace borda {

/// The columns of the air and of its time, for a table of comparisons or a log. The air's go into
/// the mapping `inside`.
[[nodiscard]] inline std::vector<ColumnSpec> air_columns(std::string_view inside) {
  using Form = ColumnSpec::Form;
  constexpr Form form = Form::uncertain;
  return {
      {"time", Form::time, Dimension::time, {"timestamp", "date_time", "date/time"}},
      {"temperature", form, Dimension::temperature, {"temp", "air_temperature"}, inside},
      {"pressure", form, Dimension::pressure, {"air_pressure"}, inside},
      {"humidity", form, Dimension::fraction, {"relative_humidity", "rel_humidity", "rh"}, inside},
      {"dew_point", form, Dimension::temperature, {}, inside},
      {"co2", form, Dimension::fraction, {}, inside},
      {"density", form, Dimension::density, {"air_density"}, inside},
      {"date", Form::time, Dimension::time}};
}

}  // namespace borda
