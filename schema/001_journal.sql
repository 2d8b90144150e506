-- The first format. docs/database.md describes it for users.
-- Times are microseconds: UTC since 1970, monotonic since some moment of the boot.

CREATE TABLE runs (
  id                INTEGER PRIMARY KEY AUTOINCREMENT,
  created_utc_us    INTEGER NOT NULL,
  name              TEXT    NOT NULL,
  version           TEXT    NOT NULL,  -- Of the program that created the run.
  virtual_time      INTEGER NOT NULL,  -- Started with --simulate.
  queued            INTEGER NOT NULL,  -- Submitted to the daemon.
  comparator_port   TEXT    NOT NULL,
  not_before_utc_us INTEGER,
  repeats           INTEGER REFERENCES runs (id)
) STRICT;

-- The scheme (name '') and each file that it names, byte for byte.
CREATE TABLE inputs (
  run     INTEGER NOT NULL REFERENCES runs (id),
  name    TEXT    NOT NULL,
  path    TEXT    NOT NULL,
  content BLOB    NOT NULL,
  PRIMARY KEY (run, name)
) STRICT;

-- Everything that happened, in order. Each row's hash covers the row and the hash before it.
CREATE TABLE journal (
  run           INTEGER NOT NULL REFERENCES runs (id),
  seq           INTEGER NOT NULL,
  utc_us        INTEGER NOT NULL,
  monotonic_us  INTEGER NOT NULL,
  kind          TEXT    NOT NULL,
  instrument    TEXT,
  raw           ANY,                   -- TEXT if the bytes are UTF-8 without NUL, else BLOB.
  stage         INTEGER,
  attempt       INTEGER,
  step          INTEGER,
  label         TEXT,
  comparison    INTEGER,
  cycle         INTEGER,
  side          TEXT,
  position      INTEGER,
  value_mg      REAL,
  temperature_c REAL,
  pressure_pa   REAL,
  humidity      REAL,                  -- A fraction, as is co2.
  dew_point_c   REAL,
  co2           REAL,
  ohms          REAL,
  text          TEXT,
  hash          BLOB    NOT NULL,
  PRIMARY KEY (run, seq),
  CHECK ((kind = 'reading') = (value_mg IS NOT NULL))
) STRICT, WITHOUT ROWID;

CREATE UNIQUE INDEX each_reading_once ON journal (run, attempt, step) WHERE kind = 'reading';
CREATE INDEX attempt_ends ON journal (run, attempt, kind) WHERE kind = 'done' OR kind = 'void';
CREATE INDEX history_acts ON journal (run, seq) WHERE kind = 'history';

-- The end of each run's journal. The only table whose rows change; they follow from the journal.
CREATE TABLE heads (
  run                 INTEGER PRIMARY KEY REFERENCES runs (id),
  seq                 INTEGER NOT NULL,
  hash                BLOB    NOT NULL,
  state               TEXT    NOT NULL,
  reason              TEXT    NOT NULL,
  simulated           INTEGER NOT NULL,
  last_reading_utc_us INTEGER
) STRICT;

CREATE INDEX unfinished ON heads (run) WHERE state NOT IN ('finished', 'aborted');

CREATE TRIGGER runs_stay BEFORE UPDATE ON runs
  BEGIN SELECT RAISE(ABORT, 'runs are never changed'); END;
CREATE TRIGGER runs_remain BEFORE DELETE ON runs
  BEGIN SELECT RAISE(ABORT, 'runs are never deleted'); END;
CREATE TRIGGER inputs_stay BEFORE UPDATE ON inputs
  BEGIN SELECT RAISE(ABORT, 'inputs are never changed'); END;
CREATE TRIGGER inputs_remain BEFORE DELETE ON inputs
  BEGIN SELECT RAISE(ABORT, 'inputs are never deleted'); END;
CREATE TRIGGER journal_stays BEFORE UPDATE ON journal
  BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;
CREATE TRIGGER journal_remains BEFORE DELETE ON journal
  BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;

-- The views are the stable interface.

CREATE VIEW readings AS
SELECT j.run, j.seq,
       strftime('%Y-%m-%dT%H:%M:%fZ', j.utc_us / 1e6, 'unixepoch') AS time_utc,
       j.instrument, j.raw, j.value_mg,
       j.monotonic_us / 1e6 AS monotonic_s,
       coalesce(j.label, 'climate') AS purpose,
       j.comparison, j.cycle, j.attempt, j.side, j.position, j.text AS load,
       j.temperature_c, j.pressure_pa, j.humidity * 100 AS humidity_percent,
       j.dew_point_c, j.co2 * 1e6 AS co2_ppm, j.ohms AS resistance_ohm,
       EXISTS (SELECT 1 FROM journal AS v INDEXED BY attempt_ends
               WHERE v.run = j.run AND v.attempt = j.attempt AND v.kind = 'void') AS voided,
       (SELECT h.simulated FROM heads AS h WHERE h.run = j.run) AS simulated
FROM journal AS j
WHERE j.kind IN ('reading', 'climate');

CREATE VIEW traffic AS
SELECT run, seq,
       strftime('%Y-%m-%dT%H:%M:%fZ', utc_us / 1e6, 'unixepoch') AS time_utc,
       monotonic_us / 1e6 AS monotonic_s,
       instrument, kind AS direction, raw
FROM journal
WHERE kind IN ('sent', 'received');

CREATE VIEW events AS
SELECT run, seq,
       strftime('%Y-%m-%dT%H:%M:%fZ', utc_us / 1e6, 'unixepoch') AS time_utc,
       kind, label, instrument, comparison, cycle, attempt, text
FROM journal
WHERE kind IN ('session', 'state', 'identity', 'void', 'note', 'settings', 'decision', 'history');
