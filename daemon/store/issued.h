#pragma once

#include <map>
#include <string>
#include <vector>

#include "daemon/store/store.h"
#include "daemon/text/json.h"

/// The certificates that have been issued, as rows at the end of their runs' journals.
namespace borda {

/// By format: "html" and "xml".
using Documents = std::map<std::string, std::string>;

struct IssuedCertificate {
  std::string number;
  RunId run = 0;    ///< Whose journal has it.
  std::string day;  ///< As the documents state it.
  UtcTime time;
  std::string user;
  std::string signed_by;
  std::string customer;
  std::vector<std::string> weights;
  std::string replaces;
  bool replaces_unknown = false;  ///< The record did not have that one, and the user insisted.
  std::string reason;
  std::vector<std::string> warnings;  ///< That the signer was shown.
  Documents hashes;                   ///< Their SHA-256.
  std::string replaced_by;            ///< Not stored: it follows from the others.
};

/// Numbers that differ only by their letter case or blanks would be taken for one.
[[nodiscard]] bool same_certificate_number(std::string_view one, std::string_view other);

[[nodiscard]] std::vector<Entry> certificate_entries(const IssuedCertificate& certificate,
                                                     const Documents& documents, Timestamp now);
/// Throws StorageError if the entry is not understood.
[[nodiscard]] IssuedCertificate certificate_in(const Entry& entry, RunId run);

/// As the commands print it with --json.
[[nodiscard]] Json certificate_json(const IssuedCertificate& certificate);
/// "Certificate 7 was issued on 2027-04-02 by anna.", with what it replaces and what replaces it.
[[nodiscard]] std::string describe(const IssuedCertificate& certificate);

/// Puts them in the order of their issue, and says of each what has replaced it.
void link_replacements(std::vector<IssuedCertificate>& all);
/// All of a database, linked so. It checks no hash, and reads only the end of each journal.
[[nodiscard]] std::vector<IssuedCertificate> issued_certificates(Store& store);
/// Null if there is none.
[[nodiscard]] const IssuedCertificate* with_number(const std::vector<IssuedCertificate>& all,
                                                   std::string_view number);

/// Throws StorageError if they or their journal do not match their hashes.
[[nodiscard]] Documents documents_of(Store& store, const IssuedCertificate& certificate);

}  // namespace borda
