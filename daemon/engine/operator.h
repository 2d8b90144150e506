#pragma once

#include <stdexcept>
#include <string>

#include "daemon/model/scheme.h"
#include "drivers/async/task.h"

namespace borda {

/// Something that only a person can do.
struct Request {
  /// What is to stand where afterwards. Position 0 is the pan itself.
  Loading wanted;
  bool on_exchanger = false;
  std::string text;                  ///< The same in words, on one or more lines.
  std::string where;                 ///< On the pan, if that matters.
  std::optional<Pressure> pressure;  ///< Asked for instead of a change of loads.
  bool wants_reading = false;        ///< The same for what the display shows.
  bool can_go_back = false;  ///< It belongs to weighing by hand, whose last step can be taken back.
};

/// Nobody can answer any more.
class OperatorGone : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// In place of doing what is asked, the operator takes back what they did before.
class TakenBack : public std::runtime_error {
 public:
  TakenBack() : std::runtime_error("taken back by the operator") {}
};

class Operator {
 public:
  virtual ~Operator() = default;
  /// Ends when the request is confirmed as done, and gives whatever was typed with that. The caller
  /// bounds the wait. Throws OperatorGone, and TakenBack if the request allows it.
  virtual Task<std::string> ask(const Request& request) = 0;
  /// Is told which comparison each cycle is of. Only a simulated laboratory needs to know.
  virtual void watch(std::size_t /*comparison*/) {}
};

}  // namespace borda
