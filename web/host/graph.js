// Builds the audio graph: one context at the device's own sample rate, and one worklet node. The node's output feeds
// the speakers, and its inputs take the microphones.

/**
 * @typedef {object} Fallback What takes the place of AudioWorklet on a page that has none.
 * @property {(url: string) => Promise<unknown>} addModule
 * @property {(context: AudioContext, name: string, options: { outputChannelCount: number[] }) => AudioWorkletNode} createNode
 */

/**
 * @typedef {object} GraphOptions
 * @property {string} processorSource The source text of the worklet's modules, joined together.
 * @property {string} processorName
 * @property {string} [processorUrl] The URL of the same text, for a page that forbids blob: scripts.
 * @property {boolean} [prefersUrl] Load only that URL. Otherwise it is the fallback for the embedded text.
 * @property {AudioNode} [destination] A node of a lent context, which is the page's own. Sluice never suspends or
 *   closes such a context.
 * @property {() => object} processorOptions
 * @property {number} maxChannels
 * @property {number} inputCount
 * @property {Fallback} [fallback]
 */

/**
 * Creates a context with as many channels as the device has speakers. It may start out suspended.
 *
 * @param {GraphOptions} options
 * @returns {AudioContext}
 */
export function createContext({ maxChannels, fallback }) {
  if (typeof AudioContext === 'undefined') {
    throw new Error('there is no Web Audio here; sound needs a browser page');
  }
  if (!fallback && !('audioWorklet' in AudioContext.prototype)) {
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
 * @param {AudioWorklet | Fallback} worklet
 * @param {GraphOptions} options
 * @returns {Promise<unknown>}
 */
function loadProcessor(worklet, { processorSource, processorUrl, prefersUrl }) {
  const blobUrl = URL.createObjectURL(new Blob([processorSource], { type: 'text/javascript' }));
  // A page with no origin, such as a file: page or a sandboxed frame, may not load its own blob: into a worklet.
  const dataUrl = /^blob:http/.test(blobUrl)
    ? ''
    : `data:text/javascript,${encodeURIComponent(processorSource)}`;
  const urls = (prefersUrl ? [processorUrl] : [dataUrl, blobUrl, processorUrl]).filter(Boolean);
  /** @type {(index: number) => Promise<unknown>} */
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

/** @type {WeakSet<AudioContext>} A worklet never unloads a module, so each context loads ours only once. */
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
  const fallback = context.audioWorklet ? undefined : options.fallback;
  if (!contextsWithProcessor.has(context)) {
    await loadProcessor(fallback || context.audioWorklet, options);
    contextsWithProcessor.add(context);
  }
  const destination = options.destination || context.destination;
  const nodeOptions = {
    numberOfInputs: options.inputCount,
    outputChannelCount: [destination.channelCount],
    processorOptions: options.processorOptions(),
  };
  const node = fallback
    ? fallback.createNode(context, options.processorName, nodeOptions)
    : new AudioWorkletNode(context, options.processorName, nodeOptions);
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
