/* The whole C API of Sluice. */
#ifndef SLUICE_SLUICE_H
#define SLUICE_SLUICE_H

#include "sluice/device.h"
#include "sluice/format.h"
#include "sluice/null_device.h"
#include "sluice/result.h"
#include "sluice/starboard.h"

#endif
