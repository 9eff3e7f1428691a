/* Brings a store of an earlier format to the present one, so that no other file knows of them.
 * No stored value is lost or judged anew. What format 3 has in addition is worked out from the
 * rest, and what a reader must know of the difference goes into the table `notes`. */
#include "config/registry.h"
#include "study/schema.h"
#include "study/values.h"

/* Format 1 kept a file's name as it was, even if that was not UTF-8. */
static void escape_in_sql(sqlite3_context *call, int count, sqlite3_value **arguments)
{
    (void)count;
    const char *text = (const char *)sqlite3_value_text(arguments[0]);
    sqlite3_result_text(call, text == NULL ? NULL : database_escape(text), -1, g_free);
}

static void escape_texts(database *db)
{
    g_autoptr(statement) updates = database_query(
        db,
        "SELECT printf('UPDATE \"%w\" SET \"%w\" = escaped(\"%w\")', t.name, c.name, c.name)"
        " FROM sqlite_master t, pragma_table_info(t.name) c"
        " WHERE t.type = 'table' AND t.name != 'runs' AND c.type = 'TEXT'",
        "");
    if (updates != NULL) {
        sqlite3_create_function(db->handle, "escaped", 1, SQLITE_UTF8, NULL, escape_in_sql, NULL,
                                NULL);
    }
    while (database_next(db, updates)) {
        database_script(db, column_text(updates, 0));
    }
}

/* Runs of format 1 have NULL for `storm`, even in a store that was resumed in format 2. */
static const char NOTE_MISSING_MEASURES[] =
    "INSERT INTO notes SELECT printf('In %,d run%s there is no spread, nor any measure that is"
    " newer than pco 1.0.0, which stored them, and period_ratio counts every beat as a cycle."
    " A new store would have those.', missing, iif(missing = 1, '', 's')), 'mean_error'"
    " FROM (SELECT count(*) AS missing FROM runs WHERE storm IS NULL) WHERE missing > 0";

/* Format 2 had today's period_ratio as cycle_ratio. Its own period_ratio counted every beat, and
 * stays as beat_ratio in a store where that made a difference. */
static void unite_periods(database *db)
{
    const int64_t differing = database_integer(
        db, "SELECT count(*) FROM runs WHERE storm NOT NULL AND period_ratio IS NOT cycle_ratio",
        "");
    database_script(
        db, differing == 0
                ? "ALTER TABLE runs DROP COLUMN cycle_ratio;"
                  "DELETE FROM measures WHERE name = 'cycle_ratio'"
                : "UPDATE runs SET period_moved = 0 WHERE abs(period_ratio - cycle_ratio) > 0;"
                  "UPDATE runs SET cycle_ratio = period_ratio,"
                  " period_ratio = iif(storm IS NULL, period_ratio, cycle_ratio);"
                  "ALTER TABLE runs RENAME COLUMN cycle_ratio TO beat_ratio;"
                  "UPDATE measures SET name = 'beat_ratio', title = 'Beat interval', help ="
                  " 'The mean time between two beats of a node, which pco 1 called"
                  " period_ratio.' WHERE name = 'cycle_ratio'");
}

/* Of the built-in rules of those versions, only sisa had followers, or a period other than T. */
static const char DESCRIBE_RULES[] =
    "ALTER TABLE cell_rules ADD COLUMN has_followers INTEGER NOT NULL DEFAULT 0;"
    "ALTER TABLE cell_rules ADD COLUMN design TEXT;"
    "ALTER TABLE cell_rules ADD COLUMN design_degree INTEGER;"
    "UPDATE cell_rules SET has_followers = rule = 'sisa'";

/* An old verdict of off-period stands for a moved period, unless it counted beats that are no
 * cycles. Otherwise the test is that of pco 1: the run was attacked, and its period is 1% from T.
 */
static const char FLAG_MOVED_PERIODS[] =
    "UPDATE runs SET period_moved = ifnull(period_moved, verdict = 'off-period') OR"
    " (verdict != 'synchronized' AND attack_pulses > 0 AND ifnull(abs(period_ratio - 1) > 0.01, 0)"
    " AND cell NOT IN (SELECT cell FROM cell_rules WHERE has_followers))";

/* The defaults were once the same for every scenario. Each cell now spells out the terms on which
 * it was judged, so that a replay has the stored verdict. */
static const char KEEP_TERMS[] =
    "INSERT OR IGNORE INTO cell_settings SELECT id, term.column1, term.column2"
    " FROM cells, (VALUES ('judge', 'arc'), ('tolerance', '1e-6')) term WHERE NOT EXISTS"
    " (SELECT 1 FROM inputs WHERE kind = 'attribute' AND name = term.column1 AND"
    " value NOT IN ('arc', '1e-06'));"
    "INSERT OR IGNORE INTO cell_settings SELECT cell, 'period-tolerance', ifnull("
    " (SELECT value FROM cell_settings t WHERE t.cell = j.cell AND name = 'tolerance'),"
    " (SELECT value FROM inputs WHERE kind = 'attribute' AND name = 'tolerance'))"
    " FROM cell_settings j WHERE name = 'judge' AND value = 'arc' AND NOT EXISTS"
    " (SELECT 1 FROM inputs WHERE kind = 'attribute' AND name = 'period-tolerance');"
    "INSERT INTO notes SELECT 'pco ' || value || ' judged these runs. Unless the study set other"
    " terms, it asked for an arc under 10⁻⁶ rad, which real links and clocks never meet.', NULL"
    " FROM inputs WHERE kind = 'version' AND EXISTS"
    " (SELECT 1 FROM cell_settings WHERE name = 'tolerance' AND value = '1e-6' AND"
    " cell NOT IN (SELECT cell FROM cell_facts WHERE is_ideal))";

/* The default attacker was solo, which in each run either sent or found no opening. A cell that may
 * have relied on it now names it. */
static const char KEEP_ATTACKER[] =
    "INSERT OR IGNORE INTO cell_settings SELECT id, 'attack', 'solo' FROM cells WHERE EXISTS"
    " (SELECT 1 FROM runs WHERE cell = id AND (attack_pulses > 0 OR attackers_found_no_opening))"
    " AND NOT EXISTS (SELECT 1 FROM inputs WHERE kind = 'attribute' AND name = 'attack' AND"
    " value != 'solo') AND NOT EXISTS (SELECT 1 FROM command_settings s WHERE"
    " s.command = cells.command AND host IS NULL AND name = 'attack')";

/* The preset's frame took 352 us, carrier sense had no turnaround, and sending drew 11 mA. A cell
 * with such a radio now spells those out. `had` is the value of each attribute in each cell. */
static const char KEEP_RADIO[] =
    "WITH had AS (SELECT id, name, ifnull((SELECT value FROM cell_settings s WHERE cell = id AND"
    " s.name = n.name), (SELECT value FROM inputs i WHERE kind = 'attribute' AND i.name = n.name))"
    " AS value FROM cells, (SELECT column1 AS name FROM"
    " (VALUES ('preset'), ('airtime'), ('carrier-sense'), ('current-tx'))) n)"
    " INSERT OR IGNORE INTO cell_settings"
    " SELECT id, 'turnaround', '0' FROM had WHERE name = 'carrier-sense' AND value = 'yes' UNION"
    " SELECT id, 'airtime', '352us' FROM had WHERE name = 'preset' AND value != 'none' AND id IN"
    " (SELECT id FROM had WHERE name = 'airtime' AND value IN ('0', '352us')) AND NOT EXISTS"
    " (SELECT 1 FROM command_settings WHERE name = 'airtime') UNION"
    " SELECT id, name, value FROM had WHERE name = 'current-tx' AND value = '11' AND id IN"
    " (SELECT id FROM had WHERE name IN ('preset', 'airtime') AND value NOT IN ('none', '0'))";

static const char NOTE_MIDPOINT[] =
    "INSERT INTO notes SELECT 'In these runs midpoint left out the node''s own clock, as it did in"
    " pco 1. It now counts that clock, so a replay of them differs.', NULL"
    " WHERE EXISTS (SELECT 1 FROM cell_rules WHERE rule = 'midpoint')";

/* The store lacks its plug-ins, so a plug-in's attribute is a choice if it bears the name of one of
 * the study's rules, and its values are sorted as text. */
static void describe_axes(database *db)
{
    database_script(db, "ALTER TABLE varied ADD COLUMN type TEXT NOT NULL DEFAULT 'text';"
                        "ALTER TABLE varied ADD COLUMN is_choice INTEGER NOT NULL DEFAULT 0");
    g_autoptr(statement) axes = database_query(db, "SELECT name FROM varied", "");
    while (database_next(db, axes)) {
        const char *name = column_text(axes, 0);
        const pco_axis axis = values_describe_axis(NULL, name);
        database_do(db,
                    "UPDATE varied SET type = ?1, is_choice = ?2 OR EXISTS"
                    " (SELECT 1 FROM cell_rules WHERE instr(?3, rule || '.') = 1) WHERE name = ?3",
                    "tit", attribute_type_name(axis.type), (int64_t)axis.is_choice, name);
    }
}

void migration_run(database *db, int64_t format)
{
    if (format == 1) {
        escape_texts(db);
    } else {
        unite_periods(db);
        database_script(db, "ALTER TABLE cell_facts DROP COLUMN has_tolerance;"
                            "ALTER TABLE cell_facts ADD COLUMN tolerance REAL;"
                            "ALTER TABLE cell_facts ADD COLUMN attackers INTEGER");
    }
    database_script(db, NOTE_MISSING_MEASURES);
    database_script(db, DESCRIBE_RULES);
    database_script(db, FLAG_MOVED_PERIODS);
    database_script(db, KEEP_TERMS);
    database_script(db, KEEP_ATTACKER);
    database_script(db, KEEP_RADIO);
    database_script(db, NOTE_MIDPOINT);
    describe_axes(db);
}
