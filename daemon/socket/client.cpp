#include "daemon/socket/client.h"

#include <fmt/core.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>

#include <nlohmann/json.hpp>

#include "daemon/socket/protocol.h"
#include "daemon/version.h"

namespace borda {

Call::Call(const std::string& socket_path, Json request, bool patient, std::string_view remedy) {
  request["protocol"] = protocol::current;
  const std::string line = to_line(request);
  if (line.size() > protocol::largest_request) {
    throw Refused(
        "this is too large for the daemon. It accepts 2 MiB for a scheme with its lab, and 4 MiB "
        "for a certificate with its images. Make it smaller, or stop the daemon and give the "
        "command without it.",
        2);
  }
  sockaddr_un address{.sun_family = AF_UNIX};
  if (socket_path.size() >= sizeof address.sun_path) {
    throw NoDaemon(fmt::format("the path {} is too long for a socket.", socket_path));
  }
  socket_path.copy(std::data(address.sun_path), socket_path.size());
  socket_ = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  const timeval minute{60, 0};
  setsockopt(socket_, SOL_SOCKET, SO_SNDTIMEO, &minute, sizeof minute);
  if (!patient) setsockopt(socket_, SOL_SOCKET, SO_RCVTIMEO, &minute, sizeof minute);
  if (connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
    const int error = errno;
    close(socket_);
    throw NoDaemon(fmt::format(
        "no daemon answers on {}: {}. {}", socket_path, std::generic_category().message(error),
        error == EACCES ? "Ask to be added to the daemon's group." : remedy));
  }
  // If this fails, the reason is in the answer, or in the lack of one.
  for (std::string_view rest = line; !rest.empty();) {
    const ssize_t sent = send(socket_, rest.data(), rest.size(), MSG_NOSIGNAL);
    if (sent <= 0) break;
    rest.remove_prefix(static_cast<std::size_t>(sent));
  }
}

Call::~Call() {
  close(socket_);
}

Json Call::next() {
  std::size_t end = received_.find('\n');
  while (end == std::string::npos) {
    std::array<char, 65536> block{};
    const ssize_t size = recv(socket_, block.data(), block.size(), 0);
    if (size < 0 && errno == EINTR) continue;
    if (size <= 0) throw NoDaemon("the daemon has stopped, or does not answer.");
    const std::size_t searched = received_.size();
    received_.append(block.data(), static_cast<std::size_t>(size));
    end = received_.find('\n', searched);
  }
  Json reply = Json::parse(received_.substr(0, end));
  received_.erase(0, end + 1);
  if (const std::string theirs = reply.value("version", "0.1.0"); theirs != version)
    advice_ = protocol::restart_advice(theirs);
  reply.erase("protocol");
  reply.erase("version");
  if (reply.contains("error")) {
    throw Refused(reply["error"].get<std::string>() + (advice_ ? "\n" + *advice_ : ""),
                  reply.value("status", 1));
  }
  return reply;
}

}  // namespace borda
