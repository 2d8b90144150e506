#include "tests/support/disk.h"

#include <sqlite3.h>

namespace borda::test {

struct Disk::Hooks {
  struct File {
    std::string path;
    const sqlite3_io_methods* real;
    sqlite3_io_methods hooked;
  };
  static inline Disk* disk = nullptr;
  static inline sqlite3_vfs* real = nullptr;
  static inline sqlite3_vfs vfs{};
  static inline std::map<sqlite3_file*, File> files;

  static int write(sqlite3_file* file, const void* bytes, int size, sqlite3_int64 offset) {
    return disk->full ? SQLITE_FULL : files.at(file).real->xWrite(file, bytes, size, offset);
  }
  static int sync(sqlite3_file* file, int /*flags*/) {
    if (disk->sync_fails) return SQLITE_IOERR_FSYNC;
    if (!disk->remembers) return SQLITE_OK;
    sqlite3_int64 size = 0;
    file->pMethods->xFileSize(file, &size);
    std::string& image = disk->durable_[files.at(file).path];
    image.resize(static_cast<std::size_t>(size));
    return file->pMethods->xRead(file, image.data(), static_cast<int>(size), 0);
  }
  static int open(sqlite3_vfs* /*self*/, const char* path, sqlite3_file* file, int flags,
                  int* granted) {
    const int code = real->xOpen(real, path, file, flags, granted);
    if (code != SQLITE_OK || path == nullptr) return code;
    File& entry = files[file] = {path, file->pMethods, *file->pMethods};
    entry.hooked.xWrite = write;
    entry.hooked.xSync = sync;
    file->pMethods = &entry.hooked;
    return code;
  }
  static int remove(sqlite3_vfs* /*self*/, const char* path, int /*sync_folder*/) {
    disk->durable_.erase(path);
    return real->xDelete(real, path, 0);
  }
};

Disk::Disk() {
  Hooks::disk = this;
  Hooks::real = sqlite3_vfs_find(nullptr);
  Hooks::vfs = *Hooks::real;
  Hooks::vfs.zName = "borda-test";
  Hooks::vfs.xOpen = Hooks::open;
  Hooks::vfs.xDelete = Hooks::remove;
  sqlite3_vfs_register(&Hooks::vfs, 1);
}

Disk::~Disk() {
  sqlite3_vfs_unregister(&Hooks::vfs);
  sqlite3_vfs_register(Hooks::real, 1);
  Hooks::files.clear();
}

}  // namespace borda::test
