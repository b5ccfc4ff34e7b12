/* The port for SDL 2 takes over the public functions that concern audio devices, whenever SDL has chosen its
 * driver for the web. With any other driver, such as "dummy", each call goes on to SDL. */
#ifndef SLUICE_SDL2_DRIVER_H
#define SLUICE_SDL2_DRIVER_H

#include <stdbool.h>

#include "sdl2/abi.h"
#include "sluice/device.h"

/* In driver.c. */
bool sluice_sdl2_is_active(void);
void sluice_sdl2_post_event(uint32_t type, uint32_t which, sluice_direction direction);

/* In names.c. The second returns the id of a device for Sluice, or 0 if none has the name. NULL is the
 * default. */
void sluice_sdl2_list_devices(void);
int32_t sluice_sdl2_find_device(const char *name, sluice_direction direction);

/* In devices.c. The first reports the loss of each open device that has this id for Sluice, and returns
 * whether there is one. */
bool sluice_sdl2_disconnect(int32_t device_id);
void sluice_sdl2_close_all(void);

#endif
