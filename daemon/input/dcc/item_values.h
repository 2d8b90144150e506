#pragma once

#include "daemon/formats/yaml.h"
#include "daemon/input/dcc/item_facts.h"

namespace borda {

enum class VolumeFrom { nowhere, statement, both_masses };

[[nodiscard]] bool has_a_mass(const DccItem& item);

/// Gives `weight` the keys that a lab file would have for the item's nominal value, mass, volume or
/// density, and expansion. Throws InputError if they are unclear or contradict each other.
VolumeFrom add_item_values(const DccItem& item, const std::string& file, Node& weight);

}  // namespace borda
