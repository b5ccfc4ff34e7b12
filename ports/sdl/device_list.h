/* Follows the browser's list of devices, for SDL's hot-plug events. The two defaults are left out. */
#ifndef SLUICE_SDL_DEVICE_LIST_H
#define SLUICE_SDL_DEVICE_LIST_H

#include <stdbool.h>

#include "sluice/device.h"

typedef void (*sluice_sdl_plug_func)(const sluice_device_info *device, bool is_plugged_in);

/* Reports the devices that are known now, and then each change, from the main thread. */
void sluice_sdl_watch_devices(sluice_sdl_plug_func on_plug);

/* Waits for a report in progress, and no other follows. */
void sluice_sdl_stop_watching_devices(void);

/* Returns: the rate of the browser's output, or the most likely one until that has first opened. */
int32_t sluice_sdl_usual_sample_rate(void);

#endif
