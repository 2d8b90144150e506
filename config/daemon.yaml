# Settings for 'borda daemon --config FILE'; 'run' and 'resume' take them too.
# docs/operating.md explains each key.

# The ports that a scheme may name, as shell patterns. Without this key, any.
ports:
  - /dev/serial/by-id/*
  - /dev/serial/by-path/*
  # - tcp://serial-server.example:400[1-4]

# After a run fails: 'continue' with the next on that comparator, or 'hold' it for a person.
after_failure: continue

# A command that is given one JSON document on its input. No shell is involved.
# notify:
#   command: [/usr/local/bin/tell-the-laboratory, --by-mail]
#   on: [finished, failed, suspended, operator]
#   timeout: 30 s

# What is written when a run has finished. By default all formats are written, into a folder beside
# the database that is named after it: borda-reports for borda.db. With html, the page of a run is kept
# up to date while it measures.
reports:
  # folder: /srv/share/mass
  formats: [html, xlsx, csv, json, xml]

log:
  rotate_at_kb: 10240
  old_files: 9
