export type OutputEventMap = {
    statechange: Event;
    /**
     * The page must be clicked, tapped or typed in before there is sound.
     */
    waitingforgesture: Event;
    underrun: Event;
    /**
     * The output carries on at another device.
     */
    devicelost: ErrorEvent;
    /**
     * The output has been closed by a failure.
     */
    error: ErrorEvent;
};
export type ListenerCall<Options> = <Type extends keyof OutputEventMap>(type: Type, listener: (event: OutputEventMap[Type]) => unknown, options?: boolean | Options) => void;
export type OutputListeners = {
    addEventListener: ListenerCall<AddEventListenerOptions> & EventTarget['addEventListener'];
    removeEventListener: ListenerCall<EventListenerOptions> & EventTarget['removeEventListener'];
    dispatchEvent: EventTarget['dispatchEvent'];
};
/**
 * @typedef {object} OutputEventMap
 * @property {Event} statechange
 * @property {Event} waitingforgesture The page must be clicked, tapped or typed in before there is sound.
 * @property {Event} underrun
 * @property {ErrorEvent} devicelost The output carries on at another device.
 * @property {ErrorEvent} error The output has been closed by a failure.
 */
/**
 * @template Options
 * @typedef {<Type extends keyof OutputEventMap>(type: Type, listener: (event: OutputEventMap[Type]) => unknown, options?: boolean | Options) => void} ListenerCall
 */
/**
 * @typedef {object} OutputListeners
 * @property {ListenerCall<AddEventListenerOptions> & EventTarget['addEventListener']} addEventListener
 * @property {ListenerCall<EventListenerOptions> & EventTarget['removeEventListener']} removeEventListener
 * @property {EventTarget['dispatchEvent']} dispatchEvent
 */
export declare const OutputEventTarget: new () => OutputListeners;
