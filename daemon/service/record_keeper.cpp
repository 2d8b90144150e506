#include "daemon/service/record_keeper.h"

#include <fmt/core.h>
#include <sys/inotify.h>

#include <filesystem>

#include <boost/asio/io_context.hpp>
#include <boost/asio/posix/stream_descriptor.hpp>

#include "daemon/store/backup.h"
#include "daemon/store/restoration.h"
#include "drivers/transport/asio_stream.h"

namespace borda {
namespace {

using namespace std::chrono_literals;

std::string folder_of(const std::string& file) {
  return std::filesystem::path(file).parent_path();
}

/// Null if the kernel will not watch it. A loss then shows at the next commit.
std::unique_ptr<Port> watch_folder(RealLoop& loop, const std::string& folder,
                                   const std::function<void()>& changed) {
  using Descriptor = boost::asio::posix::stream_descriptor;
  const int descriptor = inotify_init1(IN_CLOEXEC | IN_NONBLOCK);
  if (descriptor < 0) return nullptr;
  auto events = std::make_unique<AsioStream<Descriptor>>(
      Descriptor(loop.io(), descriptor),
      PortEvents{.received = [changed](std::string_view /*bytes*/) { changed(); }});
  inotify_add_watch(descriptor, folder.c_str(),
                    IN_DELETE | IN_MOVE | IN_CLOSE_WRITE | IN_DELETE_SELF | IN_MOVE_SELF);
  events->shared()->start();
  return events;
}

}  // namespace

RecordKeeper::RecordKeeper(RealLoop& loop, const Host& host, std::string other_folder,
                           std::function<void()> stop_runs)
    : loop_(loop),
      host_(host),
      other_folder_(std::move(other_folder)),
      logger_(host.log, loop, ""),
      look_(loop),
      rescue_(loop),
      events_(watch_folder(loop, folder_of(real_path(host.store.path())), [this] {
        look_.set_after(0s, [this] { std::ignore = host_.store.loss(); });
      })) {
  host_.store.when_lost([this, stop = std::move(stop_runs)] {
    look_.set_after(0s, stop);
    // Whatever is deleting the folder must be done with it, or it would take the copy too.
    rescue_.set_after(500ms, [this, stop] {
      stop();
      rescue();
    });
  });
  if (host_.store.last_id() == 0) warn_of_earlier_rescue();
}

RecordKeeper::~RecordKeeper() {
  host_.store.when_lost({});
}

std::vector<std::string> RecordKeeper::folders() const {
  std::error_code error;
  return {folder_of(host_.store.path()), other_folder_,
          std::filesystem::temp_directory_path(error)};
}

/// systemd starts the daemon again after a loss, and that makes a new, empty database.
void RecordKeeper::warn_of_earlier_rescue() const {
  const std::string start = std::filesystem::path(host_.store.path()).stem().string() + "-rescued-";
  for (const std::string& folder : {folder_of(host_.store.path()), other_folder_}) {
    std::error_code error;
    for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
      if (!entry.path().filename().string().starts_with(start)) continue;
      return logger_.warning(
          fmt::format("this database is empty. An earlier one was saved as {}, which 'borda "
                      "restore' can put back.",
                      entry.path().string()));
    }
  }
}

void RecordKeeper::rescue() {
  const std::string& database = host_.store.path();
  std::string outcome;
  for (const std::string& folder : folders()) {
    try {
      std::filesystem::create_directories(folder);
      const std::string there = folder / std::filesystem::path(database).filename();
      const auto [path, found] =
          write_backup(host_.store, dated_path(there, "rescued", loop_.utc()));
      host_.store.remove_side_files();
      outcome = found.problems.empty() ? fmt::format(
                                             "All of its data are saved in {0}. To continue with "
                                             "them: borda restore {0} --db {1}",
                                             path, database)
                                       : fmt::format("What could be read of it is saved in {}. {}",
                                                     path, found.summary());
      break;
    } catch (const std::exception& error) {
      outcome = fmt::format("It could not be saved: {}", error.what());
    }
  }
  told_ = fmt::format("{}, so all measuring has stopped. {}", host_.store.loss().value(), outcome);
  logger_.write(Level::error, *told_);
  host_.notify({Alert::failed, {}, *told_});
}

std::optional<std::string> RecordKeeper::finish() {
  if (host_.store.loss()) loop_.run_until([this] { return told_.has_value(); });
  return told_;
}

}  // namespace borda
