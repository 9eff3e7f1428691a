#include "network/path_loss.h"

#include <glib.h>
#include <math.h>

/* With a bound, only the pairs near each other need a draw. One in 16,000 is cut back to it. */
static const double MOST_DEVIATIONS = 4;

static double deviations(random_bits bits)
{
    enum { STEPS = 1 << 30 };
    const pco_distribution normal = {.shape = PCO_SHAPE_NORMAL, .a = 0, .b = STEPS};
    const double drawn = (double)random_value(&normal, bits) / STEPS;
    return CLAMP(drawn, -MOST_DEVIATIONS, MOST_DEVIATIONS);
}

double path_loss_power(const path_loss *model, random_key key, uint32_t a, uint32_t b,
                       double metres)
{
    const double mean =
        model->tx_power - model->reference_loss - 10 * model->exponent * log10(fmax(metres, 1));
    return model->shadowing == 0
               ? mean
               : mean + model->shadowing * deviations(random_at(key, MIN(a, b), MAX(a, b)));
}

double path_loss_horizon(const path_loss *model)
{
    const double budget = model->tx_power - model->reference_loss - model->sensitivity +
                          MOST_DEVIATIONS * model->shadowing;
    /* The margin outweighs the rounding of pow and log10. */
    return pow(10, budget / (10 * model->exponent)) * (1 + 1e-9);
}
