#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <filesystem>

#include "daemon/archive/issuing.h"
#include "daemon/archive/stored_parts.h"
#include "daemon/certificate/digital.h"
#include "daemon/certificate/page.h"
#include "daemon/cli/default_paths.h"
#include "daemon/cli/input_files.h"
#include "daemon/cli/output.h"
#include "daemon/formats/encoding.h"
#include "daemon/socket/protocol.h"
#include "daemon/text/numbers.h"
#include "daemon/text/table.h"
#include "drivers/async/real_loop.h"
#include "drivers/text.h"

namespace borda::cli {
namespace {

std::string format_of(const std::string& output) {
  for (const char* format : {"html", "xml"}) {
    if (lower_case(output).ends_with(fmt::format(".{}", format))) return format;
  }
  throw UsageError(
      fmt::format("the ending of {} is not that of a certificate. Use .html for the page, or .xml "
                  "for a DCC. For a PDF, print the page from a browser.",
                  output));
}

std::string one_line(const char* flag, const std::string& text) {
  if (printable(text) != text || text.size() > 500 || (!text.empty() && trimmed(text).empty()))
    throw UsageError(fmt::format("{} must be one line of text, of 1 to 500 bytes.", flag));
  return std::string(trimmed(text));
}

CertificateInput input_in(const Options& options, const std::function<Store&()>& open) {
  CertificateInput input{
      .run = options.run,
      .issuance = {
          {}, one_line("--replaces", options.replaces), one_line("--reason", options.reason)}};
  if (options.issue) input.issuance.day = local_day(RealLoop().utc());
  if (!options.details.empty()) input.details = Sources::from_disk(options.details).main();
  if (options.run) return input;
  if (options.file.empty())
    throw UsageError("name a scheme that holds data, or a stored run with --run.");
  Sources sources = Sources::from_disk(options.file);
  StoredParts parts(open);
  print_warnings(
      read_scheme(sources, Purpose::solve, parts.schemes()).warnings);  // That fetches its files.
  input.typed = sources.snapshot();
  return input;
}

/// Adds the files that it reads to `inputs`.
std::string page_for(const Options& options, const Certified& made,
                     std::vector<std::string>& inputs) {
  const std::string path =
      options.form.empty() ? made.result.scheme.lab.site.certificate_template : options.form;
  if (path.empty()) return certificate_page(made.certificate, usual_template(), {});
  if (std::error_code error; options.form.empty() && !std::filesystem::exists(path, error))
    throw InputError({path}, "the file that the site's 'template' names was not found",
                     "Name it with --template, or give the site its full path");
  Sources sources = Sources::from_disk(inputs.emplace_back(path));
  Diagnostics diagnostics;
  const SourceFile form{path, decode_text(sources.main(), diagnostics)};
  print_warnings(diagnostics.finish());
  return certificate_page(made.certificate, form,
                          [&sources](const std::string& image, const Location& where) {
                            return sources.named(image, where).bytes;
                          });
}

Json put_on_record(const Options& options, const IssueWish& wish) {
  const std::string database = wish.input.run ? database_to_read(options) : database_meant(options);
  if (!is_served(options, database)) {
    Store store(database, Store::Access::write);
    return record_issue(store, check_issue(store, wish), RealLoop().timestamp());
  }
  Json request = protocol::to_json(wish);
  request["command"] = "issue";
  return call_daemon(options, request, true)->next().at("certificate");
}

void write_documents(const Options& options, const Documents& documents,
                     const std::vector<std::string>& inputs) {
  for (const std::string& output : options.outputs)
    write_output(output, documents.at(format_of(output)), inputs);
}

Exit issue_certificate(const Options& options, const IssueWish& wish,
                       const std::vector<std::string>& inputs) {
  Json issued = put_on_record(options, wish);
  const auto number = issued.at("number").get<std::string>();
  try {
    write_documents(options, wish.documents, inputs);
  } catch (const std::exception& error) {
    throw std::runtime_error(fmt::format(
        "{0}. Certificate {1} is issued and kept all the same; write it with --issued '{1}'.",
        error.what(), number));
  }
  for (const Json& other : issued.value("also_valid", Json::array()))
    remark(fmt::format("warning: Certificate {} of the same result is still valid.",
                       other.get<std::string>()));
  std::string text =
      fmt::format("Issued certificate {} on {}. It is kept with run {}.\n", number,
                  issued.at("issued_on").get<std::string>(), issued.at("run").get<RunId>());
  for (const std::string& output : options.outputs)
    text += fmt::format("Wrote {}, with the SHA-256 {}.\n", output,
                        issued.at("sha256").at(format_of(output)).get<std::string>());
  issued.update({{"issued", true}, {"file", options.outputs[0]}, {"files", options.outputs}});
  print(options.json ? to_document(issued) : text);
  return Exit::done;
}

Exit tell_draft(const Options& options, const Certificate& draft) {
  for (const Stamp& stamp : draft.stamps()) remark(stamp.sentence());
  if (!draft.lacking.empty())
    remark(fmt::format(
        "The draft lacks these keys: {}. Add them to the scheme, or give them with --details.",
        fmt::join(draft.lacking, ", ")));
  print(options.json ? to_document({{"issued", false},
                                    {"file", options.outputs[0]},
                                    {"files", options.outputs},
                                    {"simulated", draft.simulated},
                                    {"verdict", draft.failed ? "fail" : "pass"},
                                    {"lacking", draft.lacking},
                                    {"warnings", draft.cautions}})
                     : fmt::format("Wrote {}.\n", fmt::join(options.outputs, " and ")));
  return draft.failed ? Exit::check_failed : Exit::done;
}

Exit list_certificates(const Options& options) {
  Store store(database_to_read(options), Store::Access::read);
  constexpr auto left = Table::Align::left;
  Table table({{"Number", "", left},
               {"Issued", "", left},
               {"By", "", left},
               {"Run", ""},
               {"Customer", "", left},
               {"Replaces", "", left},
               {"Replaced by", "", left}});
  Json list = Json::array();
  for (const IssuedCertificate& one : issued_certificates(store)) {
    list.push_back(certificate_json(one));
    table.add({printable(one.number), one.day, printable(one.user), std::to_string(one.run),
               printable(one.customer), printable(one.replaces), printable(one.replaced_by)});
  }
  print(options.json   ? to_document({{"certificates", list}})
        : list.empty() ? "No certificate has been issued yet.\n"
                       : table.str());
  return Exit::done;
}

Exit write_kept(const Options& options) {
  Store store(database_to_read(options), Store::Access::read);
  const std::vector<IssuedCertificate> all = issued_certificates(store);
  const IssuedCertificate* kept = with_number(all, options.issued);
  if (kept == nullptr)
    throw UsageError(fmt::format(
        "no certificate {} has been issued. 'borda certificate --list' shows those that have.",
        printable(options.issued)));
  if (kept->hashes.empty())
    throw std::runtime_error(describe(*kept) + " Its documents were lost with a damaged database.");
  write_documents(options, documents_of(store, *kept), {store.path()});
  print(options.json
            ? to_document(certificate_json(*kept))
            : fmt::format("{}\nWrote {}.\n", describe(*kept), fmt::join(options.outputs, " and ")));
  return Exit::done;
}

}  // namespace

Exit certificate(const Options& options) {
  if (options.list) return list_certificates(options);
  if (options.outputs.empty())
    throw UsageError("name the file to write with -o. See 'borda certificate --help'.");
  std::set<std::string> formats;
  for (const std::string& output : options.outputs) formats.insert(format_of(output));
  if (!options.issued.empty()) return write_kept(options);

  std::function<Store&()> open = database_on_demand(options);
  const CertificateInput input = input_in(options, open);
  const Certified made = certify(input, open);
  open = {};  // The record is written through another connection.
  print_warnings(made.warnings);
  if (options.issue) require_issuable(made.certificate);

  std::vector<std::string> inputs = made.result.scheme.files;
  inputs.insert(inputs.end(), {options.details, options.database});
  // Both are issued at once, since the number cannot be issued again for the other.
  Documents documents{{"xml", certificate_dcc(made.certificate)}};
  if (options.issue || formats.contains("html"))
    documents["html"] = page_for(options, made, inputs);
  for (const std::string& output : options.outputs) require_output(output, inputs);
  for (const std::string& caution : made.certificate.cautions)
    remark("warning: " + printable(caution));
  if (options.issue)
    return issue_certificate(
        options, {input, made.certificate.journal_hash, documents, user_name(), options.force},
        inputs);
  write_documents(options, documents, inputs);
  return tell_draft(options, made.certificate);
}

}  // namespace borda::cli
