#include "tests/support/cables.h"

#include <list>

namespace borda::test {

class Cable::End final : public Port {
 public:
  End(Cable& cable, PortEvents events, std::function<void(const std::string&)> on_command)
      : cable_(cable), events_(std::move(events)), on_command_(std::move(on_command)) {
    cable_.end_ = this;
  }
  End(const End&) = delete;
  End& operator=(const End&) = delete;
  ~End() override {
    if (cable_.end_ == this) cable_.end_ = nullptr;
  }

  void connect(Ports& beyond, const Endpoint& endpoint) {
    if (cable_.loop_->now() < cable_.unplugged_until_) {
      return events_.lost(FaultKind::link, "there is no such device");
    }
    inner_ = beyond.open(
        endpoint, {events_.opened, [this](std::string_view bytes) { take(bytes); }, events_.lost});
  }

  void write(std::string_view bytes) override {
    on_command_(std::string(bytes.substr(0, bytes.find('\r'))));
    const std::string passed = filtered(bytes, cable_.next_command, cable_.commands_);
    if (!dead && inner_) inner_->write(passed);
  }

  void later(Duration delay, std::function<void()> action) {
    timers_.remove_if([](const Timer& timer) { return !timer.pending(); });
    timers_.emplace_back(*cable_.loop_).set_after(delay, std::move(action));
  }
  void deliver(const std::string& bytes, Duration delay) {
    later(delay, [this, bytes] {
      if (!dead) events_.received(bytes);
    });
  }
  void lose() {
    dead = true;
    later({}, [this] {
      if (!inner_) return;
      inner_.reset();
      events_.lost(FaultKind::link, "it was closed or unplugged");
    });
  }

  bool dead = false;

 private:
  std::string filtered(std::string_view bytes, Filter& once,
                       const std::pair<Instant, Filter>& lasting) const {
    std::string passed(bytes);
    if (once) passed = std::exchange(once, {})(passed);
    return cable_.loop_->now() < lasting.first ? lasting.second(passed) : passed;
  }
  void take(std::string_view bytes) {
    deliver(filtered(bytes, cable_.next_reply, cable_.replies_),
            std::exchange(cable_.next_reply_delay, {}));
  }

  Cable& cable_;
  PortEvents events_;
  std::function<void(const std::string&)> on_command_;
  std::list<Timer> timers_;
  std::unique_ptr<Port> inner_;
};

void Cable::filter_commands(Duration duration, Filter filter) {
  commands_ = {loop_->now() + duration, std::move(filter)};
}

void Cable::filter_replies(Duration duration, Filter filter) {
  replies_ = {loop_->now() + duration, std::move(filter)};
}

void Cable::inject(const std::string& bytes, Duration after) {
  if (end_ != nullptr) end_->deliver(bytes, after);
}

void Cable::unplug(Duration duration) {
  unplugged_until_ = loop_->now() + duration;
  if (end_ != nullptr) end_->lose();
}

void Cable::go_half_open() {
  if (end_ != nullptr) end_->dead = true;
}

Cable& Cables::at(const std::string& address) {
  Cable& cable = cables_[address];
  cable.loop_ = &loop_;
  return cable;
}

std::unique_ptr<Port> Cables::open(const Endpoint& endpoint, PortEvents events) {
  const std::string address = address_of(endpoint);
  auto end = std::make_unique<Cable::End>(at(address), std::move(events),
                                          [this, address](const std::string& command) {
                                            if (on_command) on_command(address, command);
                                          });
  end->connect(beyond_, endpoint);
  return end;
}

}  // namespace borda::test
