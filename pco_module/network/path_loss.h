/* The log-distance model of how a signal weakens. Powers are in dBm, and losses in dB. */
#ifndef PCO_NETWORK_PATH_LOSS_H
#define PCO_NETWORK_PATH_LOSS_H

#include "base/random.h"

typedef struct {
    double tx_power;
    double reference_loss; /* at 1 m, and at any shorter distance */
    double exponent;       /* above 0 */
    double sensitivity;
    double shadowing; /* the deviation of a normal draw for each pair, which stops at 4 of them */
} path_loss;

/* What arrives from a at b, and from b at a. */
double path_loss_power(const path_loss *model, random_key key, uint32_t a, uint32_t b,
                       double metres);

/* No pair that is further apart is heard, whatever it drew. */
double path_loss_horizon(const path_loss *model);

#endif
