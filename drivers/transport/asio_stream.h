#pragma once

#include <array>
#include <memory>
#include <string>
#include <utility>  // Boost 1.74's Asio forgets it.

#include <boost/asio/write.hpp>

#include "drivers/transport/port.h"

namespace borda {

/// Makes a Port of an Asio stream, with one permanent reader and a queue of writes.
/// Include this in source files only: it brings Asio with it.
template <class Stream>
class AsioStream final : public Port {
 public:
  /// Outlives the port for as long as Asio holds a handler of it.
  class Shared : public std::enable_shared_from_this<Shared> {
   public:
    Shared(Stream stream, PortEvents events)
        : stream_(std::move(stream)), events_(std::move(events)) {}

    Stream& stream() { return stream_; }
    [[nodiscard]] bool closed() const { return closed_; }
    /// The bytes that the other side has not taken yet.
    [[nodiscard]] std::size_t backlog() const { return writing_.size() + queued_.size(); }

    void start() {
      read();
      if (events_.opened) events_.opened();
    }

    void lose(FaultKind kind, const std::string& reason) {
      if (closed_) return;
      close();
      if (events_.lost) events_.lost(kind, reason);
    }

    void close() {
      if (!closed_ && before_close) before_close();
      closed_ = true;
      boost::system::error_code ignored;
      stream_.close(ignored);
    }

    void write(std::string_view bytes) {
      // Our choice, which bounds the memory for a peer that has stopped reading.
      constexpr std::size_t most_queued = std::size_t{64} << 20U;
      if (closed_) return;
      if (queued_.size() > most_queued) return lose(FaultKind::link, "it takes no more data");
      queued_ += bytes;
      if (writing_.empty()) flush();
    }

    std::function<void()> before_close;

   private:
    void lose(const boost::system::error_code& error) {
      const bool ended = error == boost::asio::error::eof;
      lose(FaultKind::link, ended ? "it was closed or unplugged" : error.message());
    }

    void read() {
      stream_.async_read_some(
          boost::asio::buffer(buffer_),
          [self = this->shared_from_this()](boost::system::error_code error, std::size_t size) {
            if (self->closed_) return;
            if (error) return self->lose(error);
            self->events_.received({self->buffer_.data(), size});
            if (!self->closed_) self->read();
          });
    }

    void flush() {
      writing_ = std::exchange(queued_, {});
      if (writing_.empty()) return;
      boost::asio::async_write(
          stream_, boost::asio::buffer(writing_),
          [self = this->shared_from_this()](boost::system::error_code error, std::size_t /*size*/) {
            if (error) return self->lose(error);
            if (!self->closed_) self->flush();
          });
    }

    Stream stream_;
    PortEvents events_;
    bool closed_ = false;
    std::array<char, 4096> buffer_{};
    std::string writing_;
    std::string queued_;
  };

  AsioStream(Stream stream, PortEvents events)
      : shared_(std::make_shared<Shared>(std::move(stream), std::move(events))) {}
  AsioStream(const AsioStream&) = delete;
  AsioStream& operator=(const AsioStream&) = delete;
  ~AsioStream() override { shared_->close(); }

  void write(std::string_view bytes) override { shared_->write(bytes); }
  [[nodiscard]] const std::shared_ptr<Shared>& shared() const { return shared_; }

 private:
  std::shared_ptr<Shared> shared_;
};

}  // namespace borda
