#include "daemon/store/store.h"

#include <gmock/gmock.h>

#include "daemon/store/chain.h"
#include "tests/support/files.h"

namespace borda::test {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;
using testing::ThrowsMessage;

class Journal : public testing::Test {
 public:
  Journal() {
    store.create_runs({.name = "night"}, {{"night.yaml", "the scheme"}, {}});
    for (int step = 0; step < 3; ++step) {
      entries.push_back({.kind = EntryKind::reading,
                         .raw = "S S\0\xB5"s,
                         .attempt = 1,
                         .step = step,
                         .value = 0.1 * step * units::mg});
    }
    store.append(1, 0, entries);
  }
  std::vector<Entry> read() {
    std::vector<Entry> found;
    store.read(1, [&](const Entry& entry, std::string_view /*hash*/) { found.push_back(entry); });
    return found;
  }
  void tamper(const std::string& statement) {
    store.connection().script(
        "DROP TRIGGER journal_stays; DROP TRIGGER journal_remains; DROP TRIGGER inputs_stay;" +
        statement);
  }

  Folder folder;
  Store store{folder / "borda.db", Store::Access::write};
  std::vector<Entry> entries;
};

TEST_F(Journal, IsWrittenAheadAndFullySynchronised) {
  EXPECT_EQ(sql::bytes_of(store.connection().one("PRAGMA journal_mode")), "wal");
  EXPECT_EQ(sql::integer_of(store.connection().one("PRAGMA synchronous")), 2);
  EXPECT_EQ(sql::integer_of(store.connection().one("PRAGMA foreign_keys")), 1);
}

TEST_F(Journal, KeepsBytesAndNumbersExactly) {
  EXPECT_EQ(read().at(1).raw, "S S\0\xB5"s);
  EXPECT_EQ(read().at(1).value, 0.1 * units::mg);
}

TEST_F(Journal, RefusesChangesAndASecondWriter) {
  for (const char* statement : {"UPDATE journal SET value_mg = 1", "DELETE FROM journal",
                                "UPDATE inputs SET path = ''", "DELETE FROM runs"}) {
    EXPECT_THROW(store.connection().run(statement), StorageError) << statement;
  }
  EXPECT_THROW(Store(store.path(), Store::Access::write), StorageError);
  EXPECT_THROW(Store(store.path(), Store::Access::read).append(1, 3, entries), StorageError);
}

TEST_F(Journal, ACommitThatWasNotAcknowledgedIsNotStoredTwice) {
  entries.push_back({.kind = EntryKind::note});
  store.append(1, 0, entries);
  EXPECT_EQ(read().size(), 4U);
  EXPECT_THROW(store.append(1, 4, entries), StorageError);  // The same readings again.
}

TEST_F(Journal, FindsAnAlteredRow) {
  tamper("UPDATE journal SET value_mg = 0.1000000001 WHERE seq = 2");
  EXPECT_THAT([&] { read(); }, ThrowsMessage<BrokenChain>(HasSubstr("row 2 has been altered")));
}

TEST_F(Journal, FindsAMissingRow) {
  tamper("DELETE FROM journal WHERE seq = 2");
  EXPECT_THAT([&] { read(); }, ThrowsMessage<BrokenChain>(HasSubstr("row 2 is missing")));
}

TEST_F(Journal, FindsAMissingEnd) {
  tamper("DELETE FROM journal WHERE seq = 3");
  EXPECT_THAT([&] { read(); }, ThrowsMessage<BrokenChain>(HasSubstr("row 3 is missing")));
}

TEST_F(Journal, FindsAlteredInput) {
  tamper("UPDATE inputs SET content = x'00'");
  EXPECT_THAT([&] { read(); }, ThrowsMessage<BrokenChain>(HasSubstr("its input")));
}

TEST(DatabaseFile, OneThatIsForeignOrNewerIsLeftAlone) {
  const Folder folder;
  sql::Connection(folder / "other", Store::Access::write).script("CREATE TABLE theirs (x)");
  Store(folder / "newer", Store::Access::write).connection().script("PRAGMA user_version = 999");
  for (const char* name : {"other", "newer"}) {
    const std::string before = read_file(folder / name);
    EXPECT_THROW(Store(folder / name, Store::Access::write), StorageError);
    EXPECT_EQ(read_file(folder / name), before);
  }
}

TEST(Chain, IsSha256) {
  // FIPS 180-2, appendix B.1.
  EXPECT_EQ(to_hex(next_hash("abc", {})),
            "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

}  // namespace
}  // namespace borda::test
