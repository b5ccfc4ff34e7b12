// Opens the microphones that the engine requests. Each is connected to its own port: an input of the worklet node.

import { Result } from '../../worklet/shared/codes.js';
import { findMediaDevices } from './devices.js';

/** This latency is assumed where the browser does not report a track's. */
const ASSUMED_INPUT_SECONDS = 0.01;

/** @type {Record<string, string>} */
const REFUSALS = {
  NotAllowedError: "permission to use the microphone was denied, by the user or by the page's policy",
  NotFoundError: 'there is no microphone',
  OverconstrainedError: 'the chosen microphone is not there',
  NotReadableError: 'the system would not open the microphone; another program may hold it',
};

/**
 * @typedef {object} InputRequest
 * @property {number} serial It changes whenever the other fields do. 0 means that the port is unused.
 * @property {number} deviceId
 * @property {number} channelCount
 * @property {boolean} echoCancellation
 * @property {boolean} noiseSuppression
 * @property {boolean} autoGainControl
 * @property {MediaStream} [lentStream] The page's own, to record instead of a microphone. It is never stopped.
 */

/**
 * @typedef {object} InputStatus
 * @property {number} port
 * @property {number} serial
 * @property {number} latencyFrames
 * @property {number} result
 * @property {string} message
 * @property {string} [name] The name of the browser's own error.
 */

/**
 * @typedef {object} Input
 * @property {number} port
 * @property {number} serial
 * @property {MediaStream | null} stream
 * @property {MediaStream} [lentStream]
 * @property {MediaStreamAudioSourceNode | null} source
 */

/** @param {Input} input */
function disconnectInput(input) {
  if (input.source) {
    input.source.disconnect();
    input.source = null;
  }
}

/** @param {Input} input */
function closeInput(input) {
  disconnectInput(input);
  if (input.stream && !input.lentStream) {
    input.stream.getTracks().forEach((track) => track.stop());
  }
  input.stream = null;
}

export class Microphones {
  /**
   * @param {import('./devices.js').DeviceList} devices
   * @param {(status: InputStatus) => void} report
   * @param {() => void} onGranted
   */
  constructor(devices, report, onGranted) {
    this.devices = devices;
    this.report = report;
    this.onGranted = onGranted;
    /** @type {Input[]} Indexed by port. */
    this.inputs = [];
    /** @type {AudioWorkletNode | null} */
    this.node = null;
  }

  /** @param {InputRequest[]} requests Indexed by port. */
  apply(requests) {
    requests.forEach((request, port) => {
      const old = this.inputs[port];
      if (old && old.serial === request.serial) {
        return;
      }
      if (old) {
        closeInput(old);
      }
      const lentStream = request.lentStream;
      const input = { port, serial: request.serial, lentStream, stream: lentStream || null, source: null };
      this.inputs[port] = input;
      if (lentStream) {
        this.connect(input);
      } else if (request.serial !== 0) {
        this.open(input, request).catch((error) => {
          const message = REFUSALS[error.name] || `the microphone could not be opened (${error})`;
          this.fail(input, Result.UNAVAILABLE, message, error.name);
        });
      }
    });
  }

  /** @param {AudioWorkletNode | null} node */
  feed(node) {
    this.node = node;
    this.inputs.forEach((input) => this.connect(input));
  }

  /**
   * @param {Input} input
   * @param {InputRequest} request
   * @returns {Promise<void>}
   */
  open(input, request) {
    const media = findMediaDevices();
    if (!media) {
      return Promise.reject('it needs a page on https or localhost');
    }
    const browserId = this.devices.browserId(request.deviceId);
    const audio = {
      deviceId: browserId ? { exact: browserId } : undefined,
      channelCount: { ideal: request.channelCount },
      echoCancellation: request.echoCancellation,
      noiseSuppression: request.noiseSuppression,
      autoGainControl: request.autoGainControl,
    };
    return media.getUserMedia({ audio }).then((stream) => {
      input.stream = stream;
      this.devices.enumerate(); // The browser lists its devices only after permission is given.
      if (this.inputs[input.port] !== input) {
        closeInput(input); // Its streams were closed while the user was being asked.
        return;
      }
      stream.getAudioTracks()[0].addEventListener('ended', () => {
        this.fail(
          input,
          Result.DISCONNECTED,
          'the microphone was unplugged, or its permission was withdrawn',
        );
      });
      this.connect(input);
      this.onGranted();
    });
  }

  /** @param {Input} input */
  connect(input) {
    disconnectInput(input);
    if (!input.stream || !this.node) {
      return;
    }
    const context = /** @type {AudioContext} */ (this.node.context);
    try {
      input.source = context.createMediaStreamSource(input.stream);
      input.source.connect(this.node, 0, input.port);
    } catch (error) {
      this.fail(input, Result.UNAVAILABLE, `the microphone could not be connected (${error})`);
      return;
    }
    const settings = /** @type {{ latency?: number }} */ (input.stream.getAudioTracks()[0].getSettings());
    const latencyFrames = Math.round((settings.latency || ASSUMED_INPUT_SECONDS) * context.sampleRate);
    this.report({ port: input.port, serial: input.serial, latencyFrames, result: Result.OK, message: '' });
  }

  /**
   * @param {Input} input
   * @param {number} result
   * @param {string} message
   * @param {string} [name]
   */
  fail(input, result, message, name) {
    closeInput(input);
    if (this.inputs[input.port] === input) {
      console.error(`Sluice cannot record: ${message}`);
      this.report({ port: input.port, serial: input.serial, latencyFrames: 0, result, message, name });
    }
  }
}
