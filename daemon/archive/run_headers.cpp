#include "daemon/archive/run_headers.h"

#include "daemon/model/legs.h"

namespace borda {

Filing filing_of(const Scheme& scheme) {
  Filing filing{.comparator = scheme.comparator && !scheme.is_job() ? scheme.comparator->name : "",
                .customer = scheme.certificate.customer.name,
                .certificate = scheme.certificate.number};
  std::set<std::size_t> rows;
  for (std::size_t row = 0; row < scheme.comparisons.size(); ++row) {
    if (!scheme.comparisons[row].elsewhere) rows.insert(row);
  }
  std::set<WeightIndex> weights = weights_in(scheme, rows);
  for (const Sequence& sequence : scheme.sequences) {
    for (const Weighing& one : sequence.weighings)
      weights.insert(one.load.weights.begin(), one.load.weights.end());
  }
  for (const WeightIndex weight : weights) {
    const std::string& id = filing.weights.emplace_back(scheme.lab.weights[weight].id);
    if (scheme.lab.weight_details.at(id).is_customers) filing.customers_weights.push_back(id);
  }
  return filing;
}

RunHeader header_for(const Scheme& scheme, UtcTime now, bool virtual_time) {
  return {.created = now,
          .name = scheme.name,
          .virtual_time = virtual_time,
          .comparator_port = scheme.is_job() ? std::string(RunHeader::job_port)
                                             : address_of(scheme.comparator->connection->endpoint),
          .filing = filing_of(scheme)};
}

std::vector<RunHeader> headers_for_legs(const Scheme& scheme, UtcTime now, bool virtual_time) {
  std::vector<RunHeader> headers;
  for (const Leg& leg : scheme.legs) {
    const std::size_t index = headers.size();
    Filing& filing =
        headers.emplace_back(header_for(scheme_of_leg(scheme, index), now, virtual_time)).filing;
    filing.leg = index;
    filing.part = scheme.parts[leg.part].name;
    for (const std::size_t earlier : leg.after) filing.after.push_back(static_cast<RunId>(earlier));
  }
  return headers;
}

}  // namespace borda
