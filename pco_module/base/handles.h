/* Lets g_autoptr free the public handles that several layers use. */
#ifndef PCO_BASE_HANDLES_H
#define PCO_BASE_HANDLES_H

#include <glib.h>
#include <pco/guarantee.h>
#include <pco/simulation.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_scenario, pco_scenario_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_plan, pco_plan_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_guarantee, pco_guarantee_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(pco_simulation, pco_simulation_free)

#endif
