#pragma once

#include <functional>
#include <memory>
#include <string>

#include "daemon/service/session.h"
#include "drivers/async/real_loop.h"

namespace borda {

/// Watches the folder of a process's database. If the file is deleted or replaced, it has all runs
/// stopped, copies what the process still has open to a new file, and tells people.
class RecordKeeper {
 public:
  /// The copy goes beside the database, or else into `other_folder` or the temporary one.
  RecordKeeper(RealLoop& loop, const Host& host, std::string other_folder,
               std::function<void()> stop_runs);
  RecordKeeper(const RecordKeeper&) = delete;
  RecordKeeper& operator=(const RecordKeeper&) = delete;
  ~RecordKeeper();

  /// Takes a last look, and waits until a rescue is done. Gives what people were told, if anything.
  [[nodiscard]] std::optional<std::string> finish();

 private:
  void warn_of_earlier_rescue() const;
  void rescue();
  [[nodiscard]] std::vector<std::string> folders() const;

  RealLoop& loop_;
  const Host& host_;
  std::string other_folder_;
  Logger logger_;
  Timer look_;
  Timer rescue_;
  std::optional<std::string> told_;
  std::unique_ptr<Port> events_;
};

}  // namespace borda
