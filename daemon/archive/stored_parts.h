#pragma once

#include <functional>
#include <map>
#include <stop_token>

#include "daemon/evaluation/result.h"
#include "daemon/input/scheme_reader.h"

namespace borda {

/// The runs that a scheme's parts name.
class StoredParts {
 public:
  /// `open` is called only if a part names a run, since typed-in data need no database.
  explicit StoredParts(std::function<Store&()> open, std::stop_token stop = {})
      : open_(std::move(open)), stop_(std::move(stop)) {}
  explicit StoredParts(Store& store, std::stop_token stop = {})
      : StoredParts([&store]() -> Store& { return store; }, std::move(stop)) {}

  /// For `read_scheme`. It must not outlive this object.
  [[nodiscard]] StoredSchemes schemes();
  [[nodiscard]] const std::map<RunId, Result>& results() const { return results_; }

 private:
  std::function<Store&()> open_;
  std::stop_token stop_;
  std::map<RunId, Result> results_;
};

}  // namespace borda
