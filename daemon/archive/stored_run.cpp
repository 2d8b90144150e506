#include "daemon/archive/stored_run.h"

#include "daemon/input/scheme_reader.h"

namespace borda {

Scheme read_stored_scheme(Snapshot snapshot, const RunHeader& header) {
  Sources sources = Sources::from_snapshot(std::move(snapshot));
  if (header.typed_in()) return read_scheme(sources, Purpose::solve).scheme;
  return read_scheme(sources, header.virtual_time ? Purpose::simulate : Purpose::measure).scheme;
}

Result evaluate_stored(Store& store, const RunInfo& run) {
  RunRecord record = read_record(store, run);  // First, since it also verifies the snapshot.
  return evaluate(read_stored_scheme(store.snapshot(run.id), run.header), std::move(record));
}

}  // namespace borda
