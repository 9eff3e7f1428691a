/* Loads a platform, and perhaps a deployment, with nothing but SimGrid.
 * Prints how many hosts there are, and how many actors ran. */
#include <simgrid/engine.h>
#include <simgrid/host.h>

#include <stdio.h>
#include <stdlib.h>

static unsigned actors_run;

static void count_actor(int count, char **arguments)
{
    (void)count;
    (void)arguments;
    actors_run++;
}

int main(int count, char **arguments)
{
    simgrid_init(&count, arguments);
    if (count < 2) {
        fputs("usage: stock_simgrid PLATFORM.xml [DEPLOYMENT.xml]\n", stderr);
        return EXIT_FAILURE;
    }
    simgrid_load_platform(arguments[1]);
    if (count > 2) {
        simgrid_register_function("scenario", count_actor);
        simgrid_register_function("oscillator", count_actor);
        simgrid_register_function("attacker", count_actor);
        simgrid_load_deployment(arguments[2]);
    }
    simgrid_run();
    printf("%zu hosts, %u actors\n", sg_host_count(), actors_run);
    return EXIT_SUCCESS;
}
