/* How the bus reaches the AudioWorklet. A build has one of two ways: worklet.c runs the mixer on the audio
 * thread, and relay.c, for a program with no threads, renders ahead on the main thread. */
#ifndef SLUICE_DEVICE_TRANSPORT_H
#define SLUICE_DEVICE_TRANSPORT_H

#include "sluice/result.h"

/* The functions and addresses that the transport's JavaScript needs. Each transport defines its own. */
extern const struct sluice_transport_link SLUICE_TRANSPORT_LINK;

/* Called once, before there is a worklet.
 * Returns: SLUICE_OK or SLUICE_ERROR_NO_MEMORY. */
sluice_result sluice_transport_init(void);

/* The main thread calls this whenever it has polled the context. */
void sluice_transport_refresh(void);

/* The main thread calls this when the program exits. No block is rendered afterwards. */
void sluice_transport_shut_down(void);

#endif
