#include "daemon/engine/bench.h"

#include "drivers/catalogue.h"

namespace borda {

Bench::Bench(const Scheme& scheme, Loop& loop, Ports& ports, InstrumentRecord& record)
    : record_(record), comparator_link_(loop, ports, scheme.comparator->connection->endpoint) {
  const auto tap = [&record](const std::string& instrument, Direction direction, const Line& line) {
    record.line(instrument, direction, line);
  };
  comparator_link_.set_tap(tap);
  const Connection& balance = *scheme.comparator->connection;
  comparator_ = find_driver<Comparator>(balance.driver)->make(comparator_link_, balance.settings);
  if (scheme.pressure_controller) {
    const Connection& pump = scheme.pressure_controller->connection;
    controller_link_.emplace(loop, ports, pump.endpoint).set_tap(tap);
    controller_ =
        find_driver<PressureController>(pump.driver)->make(*controller_link_, pump.settings);
  }
  if (!scheme.exchanger) return;

  const Connection& handler = scheme.exchanger->connection;
  if (!scheme.exchanger->via) exchanger_link_.emplace(loop, ports, handler.endpoint).set_tap(tap);
  exchanger_ = find_driver<Exchanger>(handler.driver)
                   ->make(exchanger_link_ ? *exchanger_link_ : comparator_link_, handler.settings);
}

Task<> Bench::connect(Instrument& instrument) {
  const Identity identity = co_await instrument.connect();
  record_.identity(instrument.name(), identity);
}

Task<> Bench::connect() {
  co_await connect(*comparator_);
  if (exchanger_) co_await connect(*exchanger_);
  if (controller_) co_await connect(*controller_);
}

void Bench::disconnect() {
  comparator_link_.close();
  if (exchanger_link_) exchanger_link_->close();
  if (controller_link_) controller_link_->close();
}

Task<std::optional<std::string>> Bench::release_pressure() {
  std::optional<std::string> obstacle;
  for (int tries = 0; controller_ && tries < 3; ++tries) {
    try {
      co_await controller_link_->open(controller_->name(), std::chrono::seconds(5));
      co_await controller_->release();
      co_return std::nullopt;
    } catch (const Fault& fault) {
      obstacle = fault.what();
    }
    controller_link_->close();
  }
  co_return obstacle;
}

Task<std::optional<std::string>> Bench::clear_pan() {
  if (!exchanger_) co_return std::nullopt;
  // On a shared line, connecting to the comparator also cancels a reading that it still owes.
  std::vector<Instrument*> on_the_line;
  if (!exchanger_link_) on_the_line.push_back(comparator_.get());
  on_the_line.push_back(exchanger_.get());
  for (Instrument* instrument : on_the_line) {
    try {
      co_await connect(*instrument);
    } catch (const Fault& fault) {
      if (fault.kind() == FaultKind::wrong_instrument) co_return fault.what();
    }
  }
  try {
    co_await exchanger_->lift();
  } catch (const Fault& fault) {
    co_return fault.what();
  }
  co_return std::nullopt;
}

}  // namespace borda
