#include "drivers/sim/server.h"

#include <fcntl.h>
#include <pty.h>
#include <sys/ioctl.h>

#include <array>
#include <system_error>

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/posix/stream_descriptor.hpp>

#include "drivers/transport/asio_stream.h"

namespace borda::sim {
namespace {

namespace asio = boost::asio;
using asio::ip::tcp;
using Descriptor = asio::posix::stream_descriptor;

/// Joins a stream to a wire, and parts them when it is destroyed.
template <class Stream>
class Attachment {
 public:
  Attachment(
      Stream stream, Wire& wire, std::function<void()> on_input = [] {})
      : wire_(wire),
        port_(std::move(stream), {.received = [&wire, on_input](std::string_view bytes) {
                on_input();
                wire.receive(bytes);
              }}) {
    wire.set_listener([this](std::string_view bytes) { port_.write(bytes); });
    port_.shared()->start();
  }
  Attachment(const Attachment&) = delete;
  Attachment& operator=(const Attachment&) = delete;
  ~Attachment() { wire_.set_listener({}); }

 private:
  Wire& wire_;
  AsioStream<Stream> port_;
};

class PtyServer final : public Server {
 public:
  PtyServer(asio::io_context& io, Wire& wire) : slave_(io) {
    int master = -1;
    int slave = -1;
    termios raw{};
    cfmakeraw(&raw);
    cfsetspeed(&raw, B9600);
    if (openpty(&master, &slave, nullptr, &raw, nullptr) != 0) {
      throw std::system_error(errno, std::generic_category(), "cannot make a pty");
    }
    for (const int descriptor : {master, slave}) fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    slave_.assign(slave);
    std::array<char, 128> path{};
    if (ttyname_r(slave, path.data(), path.size()) == 0) path_ = path.data();
    // A real port forgets its exclusive mode when a client dies. Because we hold this one open, it
    // would not, and the next client would be locked out.
    connection_.emplace(Descriptor(io, master), wire, [slave] { ioctl(slave, TIOCNXCL); });
  }

  [[nodiscard]] std::string address() const override { return path_; }

 private:
  Descriptor slave_;  // While no slave is open, the master reads only errors.
  std::string path_;
  std::optional<Attachment<Descriptor>> connection_;
};

class TcpServer final : public Server {
 public:
  TcpServer(asio::io_context& io, Wire& wire)
      : wire_(wire), acceptor_(io, {asio::ip::address_v4::loopback(), 0}) {
    accept();
  }

  [[nodiscard]] std::string address() const override {
    return address_of(TcpEndpoint{"127.0.0.1", acceptor_.local_endpoint().port()});
  }

 private:
  void accept() {
    acceptor_.async_accept(
        [this, alive = std::weak_ptr(alive_)](boost::system::error_code error, tcp::socket socket) {
          if (alive.expired() || error) return;
          socket.set_option(tcp::no_delay(true), error);
          connection_.emplace(std::move(socket), wire_);
          accept();
        });
  }

  Wire& wire_;
  tcp::acceptor acceptor_;
  std::optional<Attachment<tcp::socket>> connection_;
  std::shared_ptr<bool> alive_ = std::make_shared<bool>();
};

}  // namespace

std::unique_ptr<Server> serve_on_pty(RealLoop& loop, Wire& wire) {
  return std::make_unique<PtyServer>(loop.io(), wire);
}

std::unique_ptr<Server> serve_on_loopback(RealLoop& loop, Wire& wire) {
  return std::make_unique<TcpServer>(loop.io(), wire);
}

}  // namespace borda::sim
