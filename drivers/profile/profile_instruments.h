#pragma once

#include <memory>

#include "drivers/instrument.h"
#include "drivers/profile/profile.h"

namespace borda {

/// The instrument that a profile of its kind declares.
[[nodiscard]] std::unique_ptr<Comparator> comparator_by_profile(
    std::shared_ptr<const Profile> profile, Link& link, InstrumentSettings settings);
[[nodiscard]] std::unique_ptr<Exchanger> exchanger_by_profile(
    std::shared_ptr<const Profile> profile, Link& link, InstrumentSettings settings);
[[nodiscard]] std::unique_ptr<ClimateStation> sensor_by_profile(
    std::shared_ptr<const Profile> profile, Link& link, InstrumentSettings settings);

}  // namespace borda
