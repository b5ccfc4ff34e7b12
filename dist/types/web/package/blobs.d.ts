export type Call = {
    run: (isWanted: () => boolean) => Promise<unknown>;
    /**
     * Who made it, for drop().
     */
    owner?: object;
    /**
     * A change of format is never dropped.
     */
    kind?: 'blob' | 'mark' | 'format';
};
export type WaitingCall = Call & {
    hasBegun?: boolean;
    resolve: (value?: any) => void;
    reject: (error: unknown) => void;
};
export declare class BlobQueue {
    #private;
    get isEmpty(): boolean;
    /**
     * @param {Call} call It runs at once, unless a Blob is before it.
     * @returns {Promise<any>} Its result, or undefined if it was dropped.
     */
    add(call: Call): Promise<any>;
    /**
     * @param {any} chunk
     * @param {object | undefined} owner
     * @param {(chunk: unknown, isFirst: boolean) => Promise<void>} write Takes anything but a Blob.
     * @returns {Promise<void>}
     */
    write(chunk: any, owner: object | undefined, write: (chunk: unknown, isFirst: boolean) => Promise<void>): Promise<void>;
    /**
     * @param {object} [owner] Only this owner's calls are dropped, with the mark that follows them. By default all are.
     * @param {Error} [error] All but the marks reject with it. Without one they resolve.
     */
    drop(owner?: object, error?: Error): void;
}
