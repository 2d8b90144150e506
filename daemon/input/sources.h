#pragma once

#include <functional>
#include <map>
#include <string>

#include "daemon/formats/diagnostics.h"
#include "daemon/model/snapshot.h"

namespace borda {

/// Gives the reader its files: from the disk, keeping a snapshot, or from a snapshot alone.
class Sources {
 public:
  /// Throws InputError.
  static Sources from_disk(const std::string& path);
  /// A scheme that is compiled in, with the files of its folder, which ends in a slash.
  static Sources from_program(const std::string& folder, const std::string& name);
  /// New input that comes with its files.
  static Sources from_snapshot(Snapshot snapshot) {
    return {std::move(snapshot), Origin::snapshot};
  }
  /// The input of a stored run.
  static Sources from_store(Snapshot snapshot) { return {std::move(snapshot), Origin::store}; }

  /// New input that is to replace that of a stored run, and so keeps the choices that it comes
  /// with.
  static Sources to_amend(Snapshot snapshot) { return {std::move(snapshot), Origin::amendment}; }

  [[nodiscard]] bool is_stored() const { return origin_ == Origin::store; }

  [[nodiscard]] const SourceFile& main() const { return snapshot_.main; }

  /// The file that the main one names at `where`. Throws InputError.
  const SourceFile& named(const std::string& path, const Location& where);

  /// The choice that came with stored input, or else the one that `choose` makes now, which goes
  /// into the snapshot. Databases hold these names: change none.
  const Choice& choice(const std::string& name, const std::function<Choice()>& choose);

  [[nodiscard]] const Snapshot& snapshot() const { return snapshot_; }

 private:
  enum class Origin { disk, snapshot, store, amendment };

  Sources(Snapshot snapshot, Origin origin) : snapshot_(std::move(snapshot)), origin_(origin) {}

  Snapshot snapshot_;
  Origin origin_;
};

/// The files that one file names, by paths that count from its own folder.
class NamedFiles {
 public:
  /// `own_path` is as the main file writes it, or empty for the main file itself.
  NamedFiles(Sources& sources, std::string own_path)
      : sources_(sources), own_path_(std::move(own_path)) {}

  /// Throws InputError.
  [[nodiscard]] const SourceFile& get(const std::string& path, const Location& where) const;

  // As those of Sources.
  [[nodiscard]] bool is_stored() const { return sources_.is_stored(); }
  const Choice& choice(const std::string& name, const std::function<Choice()>& choose) const {
    return sources_.choice(name, choose);
  }

 private:
  Sources& sources_;
  std::string own_path_;
};

}  // namespace borda
