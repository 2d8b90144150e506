#include "daemon/socket/socket_server.h"

#include <fmt/core.h>
#include <grp.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <list>

#include <boost/asio/io_context.hpp>
#include <boost/asio/local/stream_protocol.hpp>

#include "daemon/socket/protocol.h"
#include "drivers/async/signal.h"
#include "drivers/transport/asio_stream.h"

namespace borda {
namespace {

using namespace std::chrono_literals;
using Local = boost::asio::local::stream_protocol;
using boost::system::error_code;

/// Those that follow the log or wait for a run have limits of their own, which leave 64 of these.
constexpr std::size_t most_clients = 320;
constexpr Duration patience = 10s;

class Client final : public Peer {
 public:
  /// `ended` is called when the client should be destroyed, but not from inside that call.
  Client(Loop& loop, Local::socket socket, std::size_t largest_request,
         const SocketServer::Answer& answer, const std::function<void()>& ended)
      : loop_(loop),
        largest_request_(largest_request),
        heard_(loop),
        stream_(std::move(socket),
                {.received = [this](std::string_view bytes) { receive(bytes); },
                 .lost = [ended](FaultKind /*kind*/, const std::string& /*reason*/) { ended(); }}),
        job_(serve(answer), ended) {
    stream_.shared()->start();
  }

  void send(std::string_view bytes) override { stream_.write(bytes); }
  [[nodiscard]] std::size_t backlog() const override { return stream_.shared()->backlog(); }

  [[nodiscard]] bool has_asked() const { return whole_; }
  [[nodiscard]] bool has_ended() const { return job_.done() || stream_.shared()->closed(); }

 private:
  void receive(std::string_view bytes) {
    if (whole_ || request_.size() > largest_request_) return;
    const std::size_t end = bytes.find('\n');
    request_ += bytes.substr(0, end);
    whole_ = end != std::string_view::npos && request_.size() <= largest_request_;
    if (whole_ || request_.size() > largest_request_) heard_.notify();
  }

  Task<> serve(const SocketServer::Answer& answer) {
    co_await heard_.wait(loop_.now() + patience);
    if (whole_) {
      co_await answer(std::move(request_), *this);
    } else {
      send(protocol::refusal_line("the request is too large or too slow.", 2));
    }
    const Instant deadline = loop_.now() + patience;
    while (backlog() > 0 && loop_.now() < deadline) co_await sleep_for(loop_, 10ms);
  }

  Loop& loop_;
  std::size_t largest_request_;
  std::string request_;
  bool whole_ = false;
  Signal heard_;
  AsioStream<Local::socket> stream_;
  Job<> job_;
};

void clear_the_way(boost::asio::io_context& io, const std::string& path) {
  std::error_code ignored;  // If the folder cannot be made, binding says why.
  std::filesystem::create_directories(std::filesystem::path(path).parent_path(), ignored);
  const auto status = std::filesystem::symlink_status(path, ignored);
  if (!std::filesystem::exists(status)) return;
  if (!std::filesystem::is_socket(status)) throw std::runtime_error("that is not a socket");
  error_code error;
  Local::socket(io).connect(Local::endpoint(path), error);
  if (error != boost::asio::error::connection_refused) {
    throw std::runtime_error("another daemon is there");
  }
  std::filesystem::remove(path, ignored);
}

void give_to_group(const std::string& path, const std::string& name) {
  if (name.empty()) return;
  group entry{};
  group* found = nullptr;
  std::vector<char> buffer(std::size_t{1} << 16U);
  getgrnam_r(name.c_str(), &entry, buffer.data(), buffer.size(), &found);
  if (found == nullptr || chown(path.c_str(), static_cast<uid_t>(-1), entry.gr_gid) != 0) {
    throw std::runtime_error(fmt::format("there is no group '{}' that this user is in", name));
  }
}

}  // namespace

class SocketServer::State : public std::enable_shared_from_this<State> {
 public:
  State(RealLoop& loop, std::size_t largest_request, Answer answer)
      : loop_(loop),
        largest_request_(largest_request),
        answer_(std::move(answer)),
        acceptor_(loop.io()),
        sweep_(loop),
        retry_(loop) {}
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() {
    if (!path_.empty()) unlink(path_.c_str());
  }

  /// Nobody can connect before `listen`, so the permissions are right before they matter.
  void open(const std::string& path, const std::string& group) {
    clear_the_way(loop_.io(), path);
    acceptor_.open();
    acceptor_.bind(Local::endpoint(path));
    path_ = path;
    if (chmod(path.c_str(), 0660) != 0) throw std::system_error(errno, std::generic_category());
    give_to_group(path, group);
    acceptor_.listen();
    accept();
  }

 private:
  void accept() {
    acceptor_.async_accept([weak = weak_from_this()](error_code error, Local::socket socket) {
      const auto self = weak.lock();
      if (!self) return;
      // Out of descriptors, most likely. Trying again at once would spin.
      if (error) return self->retry_.set_after(1s, [state = self.get()] { state->accept(); });
      self->admit(std::move(socket));
      self->accept();
    });
  }

  void forget_ended() { clients_.remove_if(std::mem_fn(&Client::has_ended)); }

  void admit(Local::socket socket) {
    forget_ended();  // On a busy loop, the timer for that can come too late.
    if (clients_.size() >= most_clients) {
      const auto silent = std::ranges::find(clients_, false, &Client::has_asked);
      if (silent == clients_.end()) {
        const std::string line = protocol::refusal_line(
            "the daemon is running, but has too many clients. Try again.", 1);
        ::send(socket.native_handle(), line.data(), line.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
        return;
      }
      clients_.erase(silent);
    }
    clients_.emplace_back(loop_, std::move(socket), largest_request_, answer_,
                          [this] { sweep_.set_after(0s, [this] { forget_ended(); }); });
  }

  RealLoop& loop_;
  std::size_t largest_request_;
  Answer answer_;
  Local::acceptor acceptor_;
  std::string path_;
  Timer sweep_;
  Timer retry_;
  std::list<Client> clients_;
};

SocketServer::SocketServer(RealLoop& loop, const std::string& path, const std::string& group,
                           std::size_t largest_request, Answer answer, std::string_view remedy)
    : state_(std::make_shared<State>(loop, largest_request, std::move(answer))) {
  try {
    state_->open(path, group);
  } catch (const std::exception& error) {
    throw std::runtime_error(
        fmt::format("cannot listen on {}: {}. {}", path, error.what(), remedy));
  }
}

SocketServer::~SocketServer() = default;

}  // namespace borda
