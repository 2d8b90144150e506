#include "daemon/simulation/served_lab.h"

#include <fmt/format.h>

#include "daemon/model/legs.h"
#include "daemon/plan/plan.h"

namespace borda {
namespace {

/// What the operator is asked in a run without faults, and a loading that is in place already.
std::deque<Request> requests_of(const Plan& plan) {
  std::deque<Request> requests;
  for (const LoadingGroup& group : plan.loadings) requests.push_back({group.loading, true});
  if (!requests.empty()) return requests;
  for (const Stage& stage : plan.stages) {
    for (std::size_t i = stage.shared_steps; i < stage.steps.size(); ++i) {
      if (std::holds_alternative<step::Fetch>(stage.steps[i])) requests.emplace_back();
      if (const auto* place = std::get_if<step::Place>(&stage.steps[i])) {
        const PlacedLoad& next = plan.loads[place->load];
        const bool is_empty = requests.empty() || requests.back().wanted.empty();
        if (!next.load.weights.empty())
          requests.push_back({{{0, next.load}}, false, "", next.where});
        if (next.load.weights.empty() && !is_empty) requests.emplace_back();
      } else if (std::holds_alternative<step::Unload>(stage.steps[i]) && !requests.empty() &&
                 !requests.back().wanted.empty()) {
        requests.emplace_back();
      }
    }
  }
  return requests;
}

Loading first_weights(const Scheme& scheme) {
  Loading loading;
  int position = 0;
  for (WeightIndex index = 0; index < scheme.lab.weights.size(); ++index) {
    const bool fits =
        scheme.lab.weights[index].nominal <= scheme.comparator->capacity.value_or(units::kg);
    if (fits && position < scheme.exchanger->positions) loading[++position] = {{index}};
  }
  return loading;
}

}  // namespace

ServedLab::ServedLab(RealLoop& loop, const Scheme& scheme) : loop_(loop), wires_(loop) {
  for (Scheme& run : runs_of(scheme)) {
    const std::string comparator = run.comparator.value().name;
    for (Request& request : requests_of(make_plan(run)))
      requests_.push_back({comparator, std::move(request)});
    if (labs_by_comparator_.contains(comparator)) continue;
    // One station may stand beside several comparators.
    std::erase_if(run.stations, [this](const StationSpec& station) {
      return std::ranges::count(instruments_, station.name, &Instrument::name) > 0;
    });
    add(std::move(run));
    if (schemes_.back().exchanger && !schemes_.back().comparisons.empty())
      loaded_ += load_next(comparator) + "\n";
  }
}

ServedLab::ServedLab(RealLoop& loop, const Lab& lab) : loop_(loop), wires_(loop) {
  std::vector<ExchangerSpec> spare = lab.exchangers;
  for (const ComparatorSpec& comparator : lab.comparators) {
    if (!comparator.connection || comparator.connection->is_manual()) continue;
    Scheme scheme{.lab = lab, .comparator = comparator};
    auto own = std::ranges::find(spare, comparator.name, &ExchangerSpec::via);
    if (own == spare.end()) own = std::ranges::find_if(spare, [](auto& one) { return !one.via; });
    if (own != spare.end()) {
      scheme.exchanger = *own;
      spare.erase(own);
      requests_.push_back({comparator.name, {first_weights(scheme), true}});
    }
    add(std::move(scheme));
    if (has_more_to_load()) loaded_ += load_next(comparator.name) + "\n";
  }
  for (const PressureControllerSpec& one : lab.pressure_controllers)
    add({.lab = lab, .pressure_controller = one});
  add({.lab = lab, .stations = lab.stations});
}

void ServedLab::add(Scheme scheme) {
  // Borda takes two comparators of one serial number for the same.
  if (scheme.comparator && !labs_by_comparator_.empty()) {
    std::optional<std::string>& serial_number =
        scheme.comparator->connection->settings.serial_number;
    if (!serial_number) serial_number = fmt::format("SIM{:04}", labs_by_comparator_.size() + 1);
  }
  const Scheme& kept = schemes_.emplace_back(std::move(scheme));
  labs_.emplace_back(kept, loop_, wires_);
  if (kept.comparator) labs_by_comparator_[kept.comparator->name] = {&kept, &labs_.back()};
  for (const Connection* connection : kept.connections()) serve(*connection);
}

void ServedLab::serve(const Connection& connection) {
  const std::string written = address_of(connection.endpoint);
  std::unique_ptr<sim::Server>& server = servers_[written];
  if (!server) {
    const bool tcp = std::holds_alternative<TcpEndpoint>(connection.endpoint);
    server = (tcp ? sim::serve_on_loopback : sim::serve_on_pty)(loop_, wires_.wire(written));
  }
  instruments_.push_back({connection.settings.name, connection.driver, server->address()});
}

std::map<std::string, Mass> ServedLab::planted() const {
  std::map<std::string, Mass> corrections;
  const std::vector<Weight>& weights = schemes_.back().lab.weights;
  for (WeightIndex index = 0; index < weights.size(); ++index) {
    corrections[weights[index].id] = labs_.back().planted_correction(index);
  }
  return corrections;
}

std::string ServedLab::load_next(const std::string& comparator) {
  const auto next = labs_by_comparator_.contains(comparator)
                        ? std::ranges::find(requests_, comparator, &Errand::comparator)
                        : requests_.begin();
  if (next == requests_.end())
    return fmt::format("Nothing more is to be loaded on {}.", comparator);
  const Request request = std::move(next->request);
  const auto [own, lab] = labs_by_comparator_.at(next->comparator);
  const Scheme& scheme = *own;
  requests_.erase(next);
  lab->fulfil(request);
  std::string loads;
  for (const auto& [position, load] : request.wanted) {
    loads += (loads.empty() ? "" : ", ") + name_of(load, scheme.lab);
    if (position != 0) loads += fmt::format(" on {}", position);
  }
  return fmt::format("{} holds {}.", request.on_exchanger ? scheme.exchanger->name : "The pan",
                     loads.empty() ? "nothing" : loads);
}

}  // namespace borda
