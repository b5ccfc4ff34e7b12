// What all the benchmarks take the device to be.

export const DEVICE_RATE = 48000;
export const BLOCK_FRAMES = 128;

/** Their numbers in C. */
export const Quality = { medium: 3, best: 5 };
