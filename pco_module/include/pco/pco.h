/* The whole C API. It leaves out pco/simgrid.h, which only a SimGrid program needs. */
#ifndef PCO_PCO_H
#define PCO_PCO_H

#include "answer.h"
#include "api.h"
#include "attacker.h"
#include "attribute.h"
#include "error.h"
#include "guarantee.h"
#include "guard.h"
#include "measure.h"
#include "output.h"
#include "plan.h"
#include "planning.h"
#include "plugin.h"
#include "record.h"
#include "registry.h"
#include "report.h"
#include "result.h"
#include "rule.h"
#include "scenario.h"
#include "search.h"
#include "simulation.h"
#include "store.h"
#include "study.h"
#include "ticks.h"
#include "topology.h"
#include "trace.h"

#endif
