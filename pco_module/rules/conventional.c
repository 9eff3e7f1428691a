#include <pco/rule.h>

static pco_reaction pulse(void *state, const pco_view *view)
{
    (void)state;
    return pco_final_at_zero(pco_attracted(view));
}

const pco_rule rule_conventional = {
    PCO_DESCRIPTOR(pco_rule),
    .name = "conventional",
    .summary = "every pulse pulls the phase towards the nearer of 0 and 2 pi",
    .source = "Yun, Ha and Kwak, GLOBECOM 2015, as stated by Wang and Wang, IEEE TAC 65(9), 2020",
    .fidelity = PCO_FIDELITY_PAPER,
    .pulse = pulse,
};
