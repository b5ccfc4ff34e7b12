export declare const State: {
    IDLE: number;
    STARTING: number;
    WAITING_FOR_GESTURE: number;
    RUNNING: number;
    SUSPENDED: number;
    FAILED: number;
};
export declare const Result: {
    OK: number;
    DISCONNECTED: number;
    UNAVAILABLE: number;
};
export declare const Direction: {
    OUTPUT: number;
    INPUT: number;
};
export declare const DEFAULT_OUTPUT_ID = 1;
export declare const DEFAULT_INPUT_ID = 2;
