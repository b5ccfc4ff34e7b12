// The page's audio graph: one context at the device's own rate, and one worklet node that feeds it and
// takes its microphones.

/**
 * @typedef {object} GraphOptions
 * @property {string} processorSource The worklet's modules, as one text.
 * @property {object} processorOptions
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
  if (typeof AudioWorkletNode === 'undefined') {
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
 * Loads the processor and connects it to the speakers.
 *
 * @param {AudioContext} context
 * @param {GraphOptions} options
 * @param {(reason: string) => void} onFailure Called if the processor stops working later.
 * @returns {Promise<AudioWorkletNode>}
 */
export async function connectProcessor(
  context,
  { processorSource, processorOptions, inputCount },
  onFailure,
) {
  const url = URL.createObjectURL(new Blob([processorSource], { type: 'text/javascript' }));
  try {
    await context.audioWorklet.addModule(url);
  } catch (cause) {
    throw new Error(
      `the audio worklet did not load; a Content-Security-Policy must allow blob: in script-src (${cause})`,
      { cause },
    );
  } finally {
    URL.revokeObjectURL(url);
  }
  const node = new AudioWorkletNode(context, 'sluice', {
    numberOfInputs: inputCount,
    outputChannelCount: [context.destination.channelCount],
    processorOptions,
  });
  node.port.onmessage = (event) => {
    if (event.data.isFatal) {
      onFailure(`the audio thread stopped: ${event.data.text}`);
    } else {
      console.error(`Sluice ended a stream whose low-latency data callback ${event.data.text}`);
    }
  };
  node.onprocessorerror = (event) => onFailure(`the audio worklet failed: ${event.message}`);
  node.connect(context.destination);
  return node;
}
