#include "formats/curve.h"
#include "fuzz.h"

void fuzz_one(GBytes *input)
{
    pco_error error = {0};
    g_autoptr(GArray) rows = NULL;
    if (fuzz_accepted(curve_read("input", input, NULL, &rows, &error), &error)) {
        g_assert_cmpuint(rows->len, >, 0);
        for (uint32_t i = 0; i < rows->len; i++) {
            const curve_row *row = &g_array_index(rows, curve_row, i);
            g_assert_true(g_utf8_validate(row->phase, -1, NULL));
            g_assert_true(g_utf8_validate(row->shift, -1, NULL));
        }
    }
}
