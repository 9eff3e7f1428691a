/* A run's result as a row of the table `runs`, which has a column for each field. */
#ifndef PCO_STUDY_ROWS_H
#define PCO_STUDY_ROWS_H

#include "measures/fields.h"
#include "study/database.h"

typedef struct {
    uint64_t run;
    pco_result result;
} run_row;

/* With a column for each built-in field, unless the table is there. */
void rows_create_table(database *db);

/* Gives the table the columns that it lacks, empty in the rows that it has. */
void rows_add_columns(database *db, const pco_fields *fields);

/* The built-in fields, and those that only the store describes. */
pco_fields rows_fields(database *db);

/* "run", and the columns of the fields. Free it with g_free. */
char *rows_columns(const pco_fields *fields);

/* A statement for rows_insert. */
statement *rows_prepare_insert(database *db, const pco_fields *fields);
void rows_insert(database *db, statement *insert, const pco_fields *fields, int64_t cell,
                 const run_row *row);

/* A cell's rows from run `first` on, in order, for rows_read. */
statement *rows_query(database *db, const pco_fields *fields, int64_t cell, uint64_t first);
run_row rows_read(statement *query, const pco_fields *fields);

/* Fails with the first field in which `result` is not the query's row. Columns that are newer than
 * the row do not count. Another version may judge the same events otherwise, and measured less, so
 * the verdict, what goes with it and the newest measures count only `with_judgements`. */
pco_status rows_compare(statement *query, const pco_fields *fields, const pco_result *result,
                        bool with_judgements, pco_error *error);

/* Drops each failure whose run has since been done. */
void rows_forget_mended_failures(database *db);

#endif
