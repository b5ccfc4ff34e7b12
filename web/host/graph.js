// The page's audio graph: one context at the device's own rate, and one worklet node that feeds it and
// takes its microphones.

/**
 * @typedef {object} GraphOptions
 * @property {string} processorSource The worklet's modules, as one text.
 * @property {string} processorName
 * @property {string} [processorUrl] The same as a file, for a page that allows no blob: script.
 * @property {boolean} [prefersUrl] Otherwise it is tried only if the text is refused.
 * @property {AudioNode} [destination] In a context that is lent, and so is never suspended or closed.
 * @property {() => object} processorOptions
 * @property {number} maxChannels
 * @property {number} inputCount
 */

/**
 * Opens a context that reaches every speaker. It may be suspended.
 *
 * @param {number} maxChannels
 * @returns {AudioContext}
 */
export function createContext(maxChannels) {
  if (typeof AudioContext === 'undefined') {
    throw new Error('there is no Web Audio here; sound needs a browser page');
  }
  if (!('audioWorklet' in AudioContext.prototype)) {
    throw new Error('this page has no AudioWorklet; serve it over https or from localhost');
  }
  const context = new AudioContext({ latencyHint: 'interactive' });
  const destination = context.destination;
  if (destination.maxChannelCount > destination.channelCount) {
    destination.channelCount = Math.min(destination.maxChannelCount, maxChannels);
  }
  return context;
}

/**
 * Tries each way to load the processor in turn.
 *
 * @param {AudioWorklet} worklet
 * @param {GraphOptions} options
 * @returns {Promise<void>}
 */
function loadProcessor(worklet, { processorSource, processorUrl, prefersUrl }) {
  const blobUrl = URL.createObjectURL(new Blob([processorSource], { type: 'text/javascript' }));
  // A page with no origin, such as a file: page or a sandboxed frame, may not load its own blob: into a worklet.
  const dataUrl = /^blob:http/.test(blobUrl)
    ? ''
    : `data:text/javascript,${encodeURIComponent(processorSource)}`;
  const urls = (prefersUrl ? [processorUrl] : [dataUrl, blobUrl, processorUrl]).filter(Boolean);
  /** @type {(index: number) => Promise<void>} */
  const load = (index) =>
    worklet
      .addModule(String(urls[index]))
      .catch((error) => (index + 1 < urls.length ? load(index + 1) : Promise.reject(error)));
  return load(0)
    .catch((cause) => {
      const file = processorUrl ? `${processorUrl} must be there and allowed, or else ` : '';
      const policy = `a Content-Security-Policy, if the page has one, must allow ${dataUrl ? 'data:' : 'blob:'} in script-src`;
      throw new Error(`the audio worklet did not load; ${file}${policy} (${cause})`, { cause });
    })
    .finally(() => URL.revokeObjectURL(blobUrl));
}

/** @type {WeakSet<AudioContext>} A worklet keeps every module that it is given, so each context gets one only once. */
const contextsWithProcessor = new WeakSet();

/**
 * Loads the processor and connects it to the speakers.
 *
 * @param {AudioContext} context
 * @param {GraphOptions} options
 * @param {(reason: string) => void} onFailure Called if the processor stops working later.
 * @returns {Promise<AudioWorkletNode>}
 */
export async function connectProcessor(context, options, onFailure) {
  if (!contextsWithProcessor.has(context)) {
    await loadProcessor(context.audioWorklet, options);
    contextsWithProcessor.add(context);
  }
  const destination = options.destination || context.destination;
  const node = new AudioWorkletNode(context, options.processorName, {
    numberOfInputs: options.inputCount,
    outputChannelCount: [destination.channelCount],
    processorOptions: options.processorOptions(),
  });
  node.port.onmessage = (event) => {
    if (event.data.isFatal) {
      onFailure(`the audio thread stopped: ${event.data.text}`);
    } else if (event.data.text) {
      console.error(`Sluice ended a stream whose low-latency data callback ${event.data.text}`);
    }
  };
  node.onprocessorerror = (event) => onFailure(`the audio worklet failed: ${event.message}`);
  node.connect(destination);
  return node;
}
