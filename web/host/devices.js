// Lists the browser's speakers and microphones, and gives each a small integer id for the C API.

import { DEFAULT_INPUT_ID, Direction } from '../../worklet/shared/codes.js';

/** Browsers list these aliases beside the real devices. The id is empty while the page has no permission. */
const ALIASES = ['', 'default', 'communications'];

const ENUMERATE_PERIOD_MS = 1000;

/**
 * @typedef {object} Device
 * @property {number} id
 * @property {number} direction
 * @property {string} name
 * @property {string} browserId
 */

/** @returns {MediaDevices | undefined} It is undefined outside a secure context. */
export function findMediaDevices() {
  return typeof navigator === 'undefined' ? undefined : navigator.mediaDevices;
}

/** @returns {boolean} */
export function canMoveOutput() {
  return typeof AudioContext !== 'undefined' && 'setSinkId' in AudioContext.prototype;
}

export class DeviceList {
  /** @param {(devices: Device[]) => void} report */
  constructor(report) {
    this.report = report;
    /** @type {Device[]} Every device that was ever listed, so that one which comes back has the same id. */
    this.known = [];
    /** @type {Device[]} */
    this.present = [];
    this.checkedAt = 0;
    this.hadOutput = false;
    /** All outputs have gone. A new context in Chromium would then run on a fake clock and be inaudible. */
    this.hasLostOutputs = false;
    this.isEnumerating = false;
    this.isOutdated = false;
    this.onChange = () => this.enumerate();
  }

  /** Some removals fire no event: Chromium on Linux reports only changes of hardware. */
  enumeratePeriodically() {
    if (performance.now() - this.checkedAt > ENUMERATE_PERIOD_MS) {
      this.enumerate();
    }
  }

  enumerate() {
    this.checkedAt = performance.now();
    const media = findMediaDevices();
    this.isOutdated = this.isEnumerating;
    if (!media || this.isEnumerating) {
      return;
    }
    this.isEnumerating = true;
    media.addEventListener('devicechange', this.onChange);
    media
      .enumerateDevices()
      .then(
        (found) => {
          const hasOutput = found.some((info) => info.kind === 'audiooutput');
          this.hadOutput = this.hadOutput || (hasOutput && canMoveOutput());
          this.hasLostOutputs = this.hadOutput && !hasOutput;
          this.publish(found.filter(canChoose).map((info) => this.register(info)));
        },
        () => {}, // If the enumeration fails, the list stays as it was.
      )
      .finally(() => {
        this.isEnumerating = false;
        if (this.isOutdated) {
          this.enumerate();
        }
      });
  }

  /** The event listener would otherwise keep this list, and its host, from being garbage collected. */
  stopWatching() {
    const media = findMediaDevices();
    if (media) {
      media.removeEventListener('devicechange', this.onChange);
    }
  }

  /**
   * @param {Pick<MediaDeviceInfo, 'kind' | 'deviceId' | 'label'>} info
   * @returns {Device}
   */
  register(info) {
    const direction = info.kind === 'audioinput' ? Direction.INPUT : Direction.OUTPUT;
    let device = this.known.find((old) => old.browserId === info.deviceId && old.direction === direction);
    if (!device) {
      device = {
        id: DEFAULT_INPUT_ID + 1 + this.known.length,
        direction,
        name: '',
        browserId: info.deviceId,
      };
      this.known.push(device);
    }
    device.name = info.label || device.name;
    return device;
  }

  /** @param {Device[]} devices */
  publish(devices) {
    this.present = devices;
    this.report(devices);
  }

  /** @param {number} id A device that is listed but does not work. Removing it disconnects its streams. */
  remove(id) {
    this.publish(this.present.filter((device) => device.id !== id));
  }

  /**
   * @param {number} id
   * @returns {string} The browser's `deviceId`, or an empty string for a default device.
   */
  browserId(id) {
    const device = this.known.find((each) => each.id === id);
    return device ? device.browserId : '';
  }
}

/**
 * @param {MediaDeviceInfo} info
 * @returns {boolean}
 */
export function canChoose(info) {
  const isUsable = info.kind === 'audioinput' || (info.kind === 'audiooutput' && canMoveOutput());
  return isUsable && !ALIASES.includes(info.deviceId);
}
