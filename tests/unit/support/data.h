/* Public data sets, which are not part of the project: at $PCO_DATA, or in ../shared/data. */
#ifndef PCO_TESTS_DATA_H
#define PCO_TESTS_DATA_H

/* The caller frees the path. */
char *data_path(const char *name);

/* Ends the program as skipped where the data sets are absent. Call it from add_tests. */
void skip_without_data(void);

#endif
