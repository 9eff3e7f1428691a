#include "network/generator.h"

static generated_size measure(const double *numbers)
{
    return (generated_size){true, numbers[0], 0};
}

const generator generator_complete = {
    .usage = "complete:N",
    .needs = "a whole N from 1, such as complete:30",
    .help = "Every pair is linked.",
    .measure = measure,
};
