/* An application beside the oscillators: each sensor sends its reading only in its own slot after a
 * firing. Once the clocks agree, the readings reach the sink in turn.
 *
 * Usage: slots PLATFORM.xml DEPLOYMENT.xml [SimGrid's options] */
#include <pco/simgrid.h>
#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <simgrid/mailbox.h>
#include <stdio.h>
#include <stdlib.h>

static const double SLOT_SECONDS = 0.05;

static void sensor(int argc, char **argv)
{
    const char *host = sg_host_self_get_name();
    const double slot = argc > 1 ? strtod(argv[1], NULL) : 0;
    while (pco_simgrid_wait_for_firing(host)) {
        sg_actor_sleep_for(slot * SLOT_SECONDS);
        sg_mailbox_put(sg_mailbox_by_name("sink"), (void *)host, 100);
    }
}

static void sink(int argc, char **argv)
{
    (void)argc, (void)argv;
    sg_actor_daemonize(sg_actor_self());
    for (;;) {
        const char *sender = sg_mailbox_get(sg_mailbox_by_name("sink"));
        const double phase = pco_simgrid_phase(sg_host_self_get_name());
        printf("%9.4f s: %s, at the sink's phase %.3f\n", simgrid_get_clock(), sender, phase);
    }
}

int main(int argc, char **argv)
{
    simgrid_init(&argc, argv);
    if (argc != 3) {
        (void)fprintf(stderr, "usage: %s PLATFORM.xml DEPLOYMENT.xml\n", argv[0]);
        return 2;
    }
    simgrid_load_platform(argv[1]);
    simgrid_register_function("sensor", sensor);
    simgrid_register_function("sink", sink);
    pco_simgrid_register(NULL);
    simgrid_load_deployment(argv[2]);
    simgrid_run();

    pco_error error;
    const pco_result *result = pco_simgrid_result(&error);
    if (result == NULL) {
        (void)fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    printf("%s, to %.3g rad\n", pco_verdict_name(result->verdict), result->peak_arc);
    return 0;
}
