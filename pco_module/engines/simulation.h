/* What other parts of the library may ask of a simulation, beyond its public functions. */
#ifndef PCO_ENGINES_SIMULATION_H
#define PCO_ENGINES_SIMULATION_H

#include "sim/simulator.h"

#include <pco/simulation.h>

/* The nodes as they are now. Only the native engine keeps them in this process. */
simulator *simulation_simulator(pco_simulation *simulation);

#endif
