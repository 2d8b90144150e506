#include "daemon/store/restoration.h"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>

#include "daemon/store/backup.h"
#include "daemon/store/issued.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

constexpr std::array side_files{"-wal", "-shm"};

RunId last_id_in(const std::string& database) {
  try {
    return Store(database, Store::Access::read).last_id();
  } catch (const StorageError&) {
    return 0;  // It is gone or unreadable, which is why it is being replaced.
  }
}

void keep_numbers(Store& store, RunId last_used, UtcTime now) {
  while (store.last_id() < last_used) {
    const RunHeader header{.created = now,
                           .name = "(lost: not in the restored backup)",
                           .comparator_port = std::string(RunHeader::lost_port)};
    const Entry end =
        state_entry({{}, now}, RunState::aborted, "it was not in the restored backup");
    store.append(store.create_runs(header, {}).front(), 0, {&end, 1});
  }
}

using KeptCertificate = std::pair<IssuedCertificate, Documents>;

/// Nothing if that database cannot be read. One whose documents are damaged comes without them.
std::optional<std::vector<KeptCertificate>> certificates_since(Store& backup,
                                                               const std::string& database) {
  try {
    const std::vector<IssuedCertificate> known = issued_certificates(backup);
    Store earlier(database, Store::Access::read);
    std::vector<KeptCertificate> later;
    for (const IssuedCertificate& one : issued_certificates(earlier)) {
      if (with_number(known, one.number) != nullptr) continue;
      auto& [certificate, documents] = later.emplace_back(one, Documents{});
      try {
        documents = documents_of(earlier, one);
      } catch (const StorageError&) {
        certificate.hashes.clear();
      }
    }
    return later;
  } catch (const StorageError&) {
    return std::nullopt;
  }
}

/// So that their numbers are not issued again.
void keep_certificates(Store& store, const std::vector<KeptCertificate>& later, UtcTime now,
                       Restored& done) {
  if (later.empty()) return;
  keep_numbers(store, ++done.last_used, now);
  for (const auto& [certificate, documents] : later) {
    store.append(done.last_used, store.find(done.last_used).value().entries,
                 certificate_entries(certificate, documents, {{}, certificate.time}));
    done.certificates.push_back(certificate.number);
  }
}

/// Root restores the service's database, which the service must then be able to write. For anyone
/// else this changes at most the group, or fails and leaves the files theirs.
void hand_over(const std::string& file, const std::string& like) {
  struct stat model {};
  if (stat(like.c_str(), &model) != 0) return;
  if (chown(file.c_str(), model.st_uid, model.st_gid) == 0)
    chmod(file.c_str(), model.st_mode & 0666U);
}

}  // namespace

std::string dated_path(const std::string& database, std::string_view what, UtcTime now) {
  std::string stamp = format_utc(now).substr(0, 19);
  std::erase_if(stamp, [](char c) { return c == '-' || c == ':'; });
  const std::string stem = std::filesystem::path(database).replace_extension();
  for (int copy = 1;; ++copy) {
    std::string path =
        fmt::format("{}-{}-{}Z{}.db", stem, what, stamp, copy == 1 ? "" : fmt::format("-{}", copy));
    std::error_code error;
    if (!std::filesystem::exists(path, error)) return path;
  }
}

Restored restore_backup(Store& backup, const std::string& database, RunId last_used, UtcTime now) {
  const std::string file = real_path(database);
  const std::string folder = std::filesystem::path(file).parent_path();
  Restored done{.last_kept = backup.last_id()};
  done.last_used = std::max({done.last_kept, last_used, last_id_in(file)});
  const auto later = certificates_since(backup, file);
  done.may_lack_certificates = !later;
  const WriterLock lock(file);

  // All is made ready under another name, so that a failure leaves the database as it was.
  const std::string ready = write_backup(backup, dated_path(file, "restoring", now)).path;
  std::error_code error;
  try {
    Store store(ready, Store::Access::write);
    keep_numbers(store, done.last_used, now);
    if (later) keep_certificates(store, *later, now, done);
    for (const RunInfo& run : store.unfinished()) {
      if (run.header.virtual_time || run.state == RunState::measured || !run.members.empty())
        continue;
      const Entry end =
          state_entry({{}, now}, RunState::failed, "it was unfinished in the restored backup");
      store.append(run.id, run.entries, {&end, 1});
      done.held.push_back(run.id);
    }
    store.connection().script("PRAGMA wal_checkpoint(TRUNCATE)");
  } catch (const StorageError&) {
    for (const char* suffix : {"", "-wal", "-shm", ".lock"})
      std::filesystem::remove(ready + suffix, error);
    throw;
  }
  std::filesystem::remove(ready + ".lock", error);
  const bool replaces = std::filesystem::exists(file, error);
  for (const std::string& one : {ready, ready + "-wal", ready + "-shm", file + ".lock"})
    hand_over(one, replaces ? file : folder);

  const std::string earlier = dated_path(file, "replaced", now);
  if (replaces) rename_durably(file, done.earlier_file = earlier);
  for (const char* suffix : side_files) {
    std::filesystem::rename(file + suffix, earlier + suffix, error);
    std::filesystem::rename(ready + suffix, file + suffix, error);
  }
  rename_durably(ready, file);
  return done;
}

}  // namespace borda
