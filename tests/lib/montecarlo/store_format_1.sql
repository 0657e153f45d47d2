-- A store in format 1, which every later release must open. Add a file for a new format;
-- never change this one.
PRAGMA application_id = 1313030480;
PRAGMA user_version = 1;
CREATE TABLE points (key TEXT PRIMARY KEY, definition TEXT, seed TEXT, fingerprint TEXT);
CREATE TABLE batches (key TEXT, number INTEGER, counts BLOB, PRIMARY KEY (key, number));

INSERT INTO points VALUES ('example', '{"Example": {"n": 8}}', '1', 'source-numpy2.0');

-- 4 frames, 2 a unit, 2 outputs, 3 entries; bits 8 16; output 0 0 1; frame 1 3 3;
-- errors 2 8 5; weight 1 0.25 0.25
INSERT INTO batches VALUES ('example', 0, X'789c6361800026349a194a7340690106ec80118d6646a361e6c1cc6145d1fdc11e425f80d30035cd0388');

-- The same sizes, with no frame in error
INSERT INTO batches VALUES ('example', 1, X'789c6361800026341a0638a0b40094060002800021');
