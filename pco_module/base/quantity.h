/* Numbers as text, with or without a unit, and the same under every locale. Every such text in the
 * product is read here. */
#ifndef PCO_BASE_QUANTITY_H
#define PCO_BASE_QUANTITY_H

#include <pco/error.h>
#include <pco/ticks.h>

/* Returned by value, so that number_exact(x).text can be an argument of printf. */
typedef struct {
    char text[40];
} number_text;

/* The shortest text that reads back as the same double. */
number_text number_exact(double value);

/* At most `digits` significant digits, as %g gives. */
number_text number_rounded(double value, int digits);

/* The double that number_rounded's text reads as. */
double number_round(double value, int digits);

/* Reads a finite decimal number at the start of `text`; `rest` then points past it.
 * With a NULL `rest`, the number must be all of the text. */
bool number_parse(const char *text, double *value, const char **rest);

/* No time in a plan but PCO_NEVER is longer than this, so a sum of a few cannot overflow. */
enum { QUANTITY_MAX_PERIODS = 1000000 };

/* Families of units. A bare number has the first unit of the first family in a set of them. */
typedef enum {
    UNITS_PLAIN = 1,
    UNITS_PPM = 2,
    UNITS_RADIANS = 4,  /* rad, pi */
    UNITS_SECONDS = 8,  /* s, ms, us, ns */
    UNITS_PERIODS = 16, /* T */
    UNITS_HOURS = 32,   /* m or min, h */
    UNITS_METRES = 64,  /* m, mm, cm, km, in, ft */
    UNITS_PERCENT = 128,
    UNITS_HERTZ = 256,        /* Hz, kHz, MHz */
    UNITS_MILLIAMPERES = 512, /* mA, uA, A */
    UNITS_DBM = 1024,
    UNITS_DB = 2048
} quantity_units;

typedef struct {
    const char *name;
    quantity_units family;
    double times;
    double per; /* dividing keeps 30 cm and 0.3 m the same double */
} quantity_unit;

typedef struct {
    double number; /* as it stands before the unit */
    const quantity_unit *unit;

    /* What a double may not hold: the ticks of T, pi and rad, the parts per billion of ppm, or a
     * plain whole number. */
    bool is_exact;
    __int128_t exact;
} quantity;

/* The unit of that name in a set of quantity_units, or NULL. "" gives that of a bare number. */
const quantity_unit *quantity_find_unit(const char *name, uint32_t units);

/* Reads all of `text`. A message gives the cause; the caller adds where the text came from. */
pco_status quantity_parse(const char *text, uint32_t units, quantity *read, pco_error *error);

/* Reads the start of `text`; `rest` then points past the number, and past its unit if it has one.
 */
bool quantity_scan(const char *text, uint32_t units, quantity *read, const char **rest);

quantity quantity_in(const quantity_unit *unit, double number);
quantity quantity_number(double number);
quantity quantity_integer(uint64_t number);
quantity quantity_ticks(pco_ticks ticks);

/* In seconds, metres, periods, ppm, Hz or mA; a percentage as a share; otherwise the number. */
double quantity_size(quantity amount);

/* Turns seconds into the nearest ticks, and leaves all else as it is. */
quantity quantity_at_period(quantity amount, double period_seconds);

/* As strcmp. Seconds cannot be compared with periods, so call quantity_at_period first. */
int quantity_compare(quantity first, quantity second);

/* A total order of texts in which numbers compare by size, with their units. T is 2 pi seconds. */
int quantity_compare_texts(const char *first, const char *second);

/* The shortest text that reads back as this quantity. */
number_text quantity_text(quantity amount);
number_text quantity_ticks_text(pco_ticks ticks);

/* For a message: three digits in the largest unit that fits, as a user would write it: "30.5us". */
number_text quantity_seconds_text(double seconds);

/* The nearest tick. False past QUANTITY_MAX_PERIODS. */
bool quantity_seconds_to_ticks(double seconds, double period_seconds, pco_ticks *ticks);

/* The nearest fraction to a number in [0, 1]. */
pco_fraction quantity_to_fraction(double number);

#endif
