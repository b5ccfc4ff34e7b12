// The speakers and microphones that the browser shows, under small numbers that C can hold.

import { DEFAULT_INPUT_ID, Direction } from '../../worklet/shared/codes.js';

/** Browsers list these beside the devices that they stand for. An empty id is one that is withheld. */
const ALIASES = ['', 'default', 'communications'];

const ENUMERATE_PERIOD_MS = 1000;

/**
 * @typedef {object} Device
 * @property {number} id
 * @property {number} direction
 * @property {string} name
 * @property {string} browserId
 */

/** @returns {MediaDevices | undefined} Nothing outside a secure page. */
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
    /** @type {Device[]} Every one that was ever seen, so that each keeps its id. */
    this.known = [];
    /** @type {Device[]} */
    this.present = [];
    this.checkedAt = 0;
    this.hadOutput = false;
    /** Chromium would now give a context a clock and no device, and so play into nothing. */
    this.hasLostOutputs = false;
    this.isEnumerating = false;
    this.isOutdated = false;
    this.onChange = () => this.enumerate();
  }

  /** Not every removal comes with an event: Chromium on Linux hears only of hardware. */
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
        () => {}, // The list stays as it was.
      )
      .finally(() => {
        this.isEnumerating = false;
        if (this.isOutdated) {
          this.enumerate();
        }
      });
  }

  /** The listener would otherwise keep the list, and so its host, for as long as the page lasts. */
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

  /** @param {number} id A device that is listed and does not work. Its streams end. */
  remove(id) {
    this.publish(this.present.filter((device) => device.id !== id));
  }

  /**
   * @param {number} id
   * @returns {string} Empty for a default.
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
