#include "daemon/store/issued.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

#include "daemon/store/chain.h"
#include "daemon/text/numbers.h"
#include "drivers/text.h"

namespace borda {
namespace {

std::string plain_number(std::string_view number) {
  std::string plain = lower_case(number);
  std::erase(plain, ' ');
  return plain;
}

/// Databases hold this form.
Json stored_json(const IssuedCertificate& one) {
  Json json{{"number", one.number},       {"issued_on", one.day},     {"user", one.user},
            {"signed_by", one.signed_by}, {"customer", one.customer}, {"weights", one.weights},
            {"warnings", one.warnings},   {"sha256", one.hashes}};
  if (!one.replaces.empty()) json["replaces"] = one.replaces;
  if (one.replaces_unknown) json["replaces_unknown"] = true;
  if (!one.reason.empty()) json["reason"] = one.reason;
  return json;
}

}  // namespace

bool same_certificate_number(std::string_view one, std::string_view other) {
  return plain_number(one) == plain_number(other);
}

std::vector<Entry> certificate_entries(const IssuedCertificate& certificate,
                                       const Documents& documents, Timestamp now) {
  std::vector<Entry> entries;
  for (const auto& [format, bytes] : documents)
    entries.push_back({.kind = EntryKind::document,
                       .time = now,
                       .raw = bytes,
                       .label = certificate.number,
                       .text = format});
  entries.push_back({.kind = EntryKind::certificate,
                     .time = now,
                     .raw = to_line(stored_json(certificate)),
                     .label = certificate.number});
  entries.push_back({.kind = EntryKind::decision,
                     .time = now,
                     .label = "certificate",
                     .text = describe(certificate)});
  return entries;
}

IssuedCertificate certificate_in(const Entry& entry, RunId run) {
  try {
    const Json json = Json::parse(entry.raw);
    return {.number = json.at("number"),
            .run = run,
            .day = json.at("issued_on"),
            .time = entry.time.utc,
            .user = json.at("user"),
            .signed_by = json.at("signed_by"),
            .customer = json.at("customer"),
            .weights = json.at("weights").get<std::vector<std::string>>(),
            .replaces = json.value("replaces", ""),
            .replaces_unknown = json.value("replaces_unknown", false),
            .reason = json.value("reason", ""),
            .warnings = json.at("warnings").get<std::vector<std::string>>(),
            .hashes = json.at("sha256").get<Documents>()};
  } catch (const Json::exception&) {
    throw StorageError(
        fmt::format("the record of a certificate in run {} is damaged. See 'borda verify'.", run));
  }
}

Json certificate_json(const IssuedCertificate& certificate) {
  Json json = stored_json(certificate);
  json.update({{"run", certificate.run}, {"time_utc", format_utc(certificate.time)}});
  if (!certificate.replaced_by.empty()) json["replaced_by"] = certificate.replaced_by;
  return json;
}

std::string describe(const IssuedCertificate& certificate) {
  std::string text = fmt::format("Certificate {} was issued on {} by {}.", certificate.number,
                                 certificate.day, certificate.user);
  if (!certificate.replaces.empty()) text += fmt::format(" It replaces {}.", certificate.replaces);
  if (!certificate.replaced_by.empty())
    text += fmt::format(" It has been REPLACED by {}.", certificate.replaced_by);
  return printable(text);
}

void link_replacements(std::vector<IssuedCertificate>& all) {
  std::ranges::stable_sort(all, {}, &IssuedCertificate::time);
  std::map<std::string, std::string> successors;
  for (const IssuedCertificate& one : all) successors[plain_number(one.replaces)] = one.number;
  for (IssuedCertificate& one : all) {
    if (const auto next = successors.find(plain_number(one.number)); next != successors.end())
      one.replaced_by = next->second;
  }
}

std::vector<IssuedCertificate> issued_certificates(Store& store) {
  // A run gets no reading once it is finished. The plus keeps SQLite from sorting all of them to
  // find the last.
  std::vector<IssuedCertificate> all;
  store.connection().each(
      "SELECT j.run, j.utc_us, j.raw FROM heads AS h CROSS JOIN journal AS j WHERE j.run = h.run "
      "AND "
      "j.kind = 'certificate' AND j.seq > coalesce((SELECT seq FROM journal WHERE run = h.run AND "
      "+kind = 'reading' ORDER BY seq DESC LIMIT 1), 0)",
      {}, [&all](const sql::Row& row) {
        const Entry entry{.kind = EntryKind::certificate,
                          .time = {{}, UtcTime(Duration(sql::integer_of(row[1])))},
                          .raw = sql::bytes_of(row[2])};
        all.push_back(certificate_in(entry, sql::integer_of(row[0])));
      });
  link_replacements(all);
  return all;
}

const IssuedCertificate* with_number(const std::vector<IssuedCertificate>& all,
                                     std::string_view number) {
  const auto found = std::ranges::find_if(all, [number](const IssuedCertificate& one) {
    return same_certificate_number(one.number, number);
  });
  return found == all.end() ? nullptr : &*found;
}

Documents documents_of(Store& store, const IssuedCertificate& certificate) {
  Documents documents;
  store.read(certificate.run, [&](const Entry& entry, std::string_view /*hash*/) {
    if (entry.kind == EntryKind::document && entry.label == certificate.number)
      documents[entry.text] = entry.raw;
  });
  for (const auto& [format, hash] : certificate.hashes) {
    if (sha256_of(documents[format]) != hash)
      throw BrokenChain(
          fmt::format("run {}: the kept .{} of certificate {} is not the one that was issued",
                      certificate.run, format, certificate.number));
  }
  return documents;
}

}  // namespace borda
