// Constants that have the same values as in the C API.

export const State = { IDLE: 0, STARTING: 1, WAITING_FOR_GESTURE: 2, RUNNING: 3, SUSPENDED: 4, FAILED: 5 };

export const Result = { OK: 0, DISCONNECTED: -899, UNAVAILABLE: -889 };

export const Direction = { OUTPUT: 0, INPUT: 1 };

export const DEFAULT_OUTPUT_ID = 1;
export const DEFAULT_INPUT_ID = 2;
