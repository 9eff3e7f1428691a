#include "measures/observers.h"
