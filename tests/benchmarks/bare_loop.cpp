// The least that a program can do for a reading: move, lower, read, and commit one synced row.
// bare_loop PORT DATABASE READINGS [--status]. With --status it asks where the turntable is after
// each of its two moves, as Borda does. pace.py holds Borda against it.

#include <fcntl.h>
#include <sqlite3.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <stdexcept>
#include <string>

namespace {

void require(bool worked, const char* what) {
  if (!worked) throw std::runtime_error(what);
}

std::string ask(int port, const std::string& command) {
  require(write(port, command.data(), command.size()) == std::ssize(command), "cannot send");
  std::string reply;
  while (!reply.ends_with('\n')) {
    std::array<char, 256> bytes{};
    const ssize_t count = read(port, bytes.data(), bytes.size());
    require(count > 0, "no reply");
    reply.append(bytes.data(), static_cast<std::size_t>(count));
  }
  return reply;
}

}  // namespace

int main(int argc, char** argv) try {
  require(argc >= 4, "usage: bare_loop PORT DATABASE READINGS [--status]");
  const bool asks_status = argc > 4;
  const int port = open(argv[1], O_RDWR | O_NOCTTY | O_CLOEXEC);
  sqlite3* database = nullptr;
  sqlite3_stmt* insert = nullptr;
  sqlite3_open(argv[2], &database);
  sqlite3_exec(database,
               "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE readings (raw)",
               nullptr, nullptr, nullptr);
  sqlite3_prepare_v2(database, "INSERT INTO readings VALUES (?)", -1, &insert, nullptr);
  for (int i = std::stoi(argv[3]); i > 0; --i) {
    for (const char* move : {i % 4 < 2 ? "MOVE1\r\n" : "MOVE2\r\n", "SINK\r\n"}) {
      ask(port, move);
      if (asks_status) ask(port, "STATUS\r\n");
    }
    const std::string reading = ask(port, "S\r\n");
    sqlite3_bind_text(insert, 1, reading.c_str(), -1, nullptr);
    require(sqlite3_step(insert) == SQLITE_DONE, sqlite3_errmsg(database));
    sqlite3_reset(insert);
  }
  sqlite3_finalize(insert);
  return sqlite3_close(database);
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}
