// Hears one audio or video element, with its volume and mute.

import { ElementCapture } from './element-capture.js';
import { now } from './link.js';
import { getOwnContext, startOwnContext } from './own-context.js';
import { Source } from './source.js';
import { connect, disconnect, HAS_TRACK_PROCESSOR, tapNode, tapTrack } from './taps.js';

/** After these, the element's sound may go on from another place or after a wait. */
const STOP_EVENTS = ['emptied', 'ended', 'pause', 'seeking', 'waiting'];
const OTHER_EVENTS = [
  'loadeddata',
  'loadedmetadata',
  'play',
  'playing',
  'ratechange',
  'seeked',
  'timeupdate',
];

/** Blocks wait while the page is blocked, and then need the volume that they were played at. */
const REMEMBERED_GAINS = 1000;

/**
 * @typedef {object} TrackTap
 * @property {MediaStreamTrack} track
 * @property {Source} source
 * @property {GainNode} [volume] It is there if the track goes through the kit's own context.
 * @property {string} [failure]
 * @property {() => void} stop
 */

/** @param {any} element */
const mayHaveAudio = ({ localName, mozHasAudio, webkitAudioDecodedByteCount, audioTracks }) =>
  localName === 'audio' || Boolean(mozHasAudio ?? audioTracks?.length ?? webkitAudioDecodedByteCount ?? true);

export class ElementTap {
  /** @type {TrackTap[]} The element has a new track each time that it loads or plays again. */
  #taps = [];
  /** @type {{ time: number, gain: number }[]} */
  #gains = [];
  #isRoutedToContext = false;
  #element;
  #capture;
  /** This source has no blocks. It tells the test when the element plays and cannot be heard. */
  #unhearable;

  /** @param {HTMLMediaElement} element */
  constructor(element) {
    this.#element = element;
    this.#capture = new ElementCapture(element, () => this.refresh());
    this.#unhearable = this.#createSource();
    element.addEventListener('ended', (event) => this.holdEnd(event), true);
    for (const type of STOP_EVENTS) {
      element.addEventListener(type, () => this.#taps.at(-1)?.source.markStop());
    }
    for (const type of [...STOP_EVENTS, ...OTHER_EVENTS, 'volumechange']) {
      element.addEventListener(type, () => this.refresh());
    }
  }

  /** From now on the element is heard through the page's context, and only there. */
  routeToContext() {
    this.#isRoutedToContext = true;
    this.refresh();
  }

  /** @param {MediaStream} capture One that the page has made. */
  shareCapture(capture) {
    this.#capture.share(capture);
    this.refresh();
  }

  /**
   * Chromium empties a capture's queue on the `ended` event. If the page was blocked while the media ran out, the event is
   * therefore put off for the few milliseconds that it takes to read the queue.
   *
   * @param {Event} event
   */
  async holdEnd(event) {
    const source = this.#taps.at(-1)?.source;
    if (HAS_TRACK_PROCESSOR && event.isTrusted && this.#gains.at(-1)?.gain && source?.isBehind) {
      event.stopImmediatePropagation();
      await source.catchUp();
      this.#element.dispatchEvent(new Event('ended'));
    }
  }

  refresh() {
    const element = this.#element;
    const isLive = element.srcObject instanceof MediaStream;
    const isPaused = element.paused || element.ended || element.playbackRate === 0;
    // A MediaStream flows on while its element is paused. A file's last blocks come after the pause, and are heard.
    const gain = element.muted || this.#isRoutedToContext || (isPaused && isLive) ? 0 : element.volume;
    if (gain !== this.#gains.at(-1)?.gain) {
      this.#gains = [...this.#gains.slice(1 - REMEMBERED_GAINS), { time: now(), gain }];
    }
    if (!this.#isRoutedToContext) {
      this.#capture.update();
    }
    const { track } = this.#capture;
    if (track && !this.#taps.some((tap) => tap.track === track)) {
      // The tap before may still have blocks in its queue, so only the one before that is stopped.
      this.#taps.splice(0, this.#taps.length - 1).forEach(({ stop }) => stop());
      this.#taps.push(
        HAS_TRACK_PROCESSOR ? this.#tapDirectly(track, isLive) : this.#tapThroughContext(track),
      );
    }

    const isSounding = gain > 0 && !isPaused && element.readyState >= element.HAVE_FUTURE_DATA;
    const failure = this.#capture.failure || this.#taps.at(-1)?.failure;
    if (isSounding && failure && mayHaveAudio(element)) {
      this.#unhearable.setState('unhearable', failure);
    } else {
      this.#unhearable.setState('idle');
    }
    for (const tap of this.#taps) {
      const isCurrent = tap.track === track && !failure;
      const isPlaying = isCurrent && isSounding && (isLive ? !tap.track.muted : mayHaveAudio(element));
      tap.source.setState(isPlaying ? 'playing' : 'idle');
      if (tap.volume) {
        tap.volume.gain.value = isLive && !isCurrent ? 0 : gain;
      }
      if (tap.volume && isSounding) {
        startOwnContext();
      }
    }
  }

  /** @param {(time: number) => number} [getGain] */
  #createSource(getGain) {
    const getName = () => {
      const { localName, currentSrc } = this.#element;
      return `the <${localName}> that plays ${currentSrc.slice(0, 200) || 'a MediaStream'}`;
    };
    return new Source({
      getName,
      getGain,
      isContinuous: !HAS_TRACK_PROCESSOR,
      refresh: () => this.refresh(),
    });
  }

  /**
   * @param {MediaStreamTrack} track
   * @param {boolean} isLive A live track flows on after the element has let go of it.
   * @returns {TrackTap}
   */
  #tapDirectly(track, isLive) {
    const source = this.#createSource((time) =>
      isLive && track !== this.#capture.track
        ? 0
        : (this.#gains.findLast((change) => change.time <= time) ?? this.#gains[0]).gain,
    );
    return { track, source, stop: tapTrack(track, (block) => source.add(block)) };
  }

  /**
   * @param {MediaStreamTrack} track
   * @returns {TrackTap}
   */
  #tapThroughContext(track) {
    const context = getOwnContext();
    const input = context.createMediaStreamSource(new MediaStream([track]));
    const volume = new GainNode(context, { channelCountMode: 'explicit' });
    const source = this.#createSource();
    connect(input, volume);
    const stopTap = tapNode(
      volume,
      (block) => source.add(block),
      (reason) => {
        tap.failure = reason;
        this.refresh();
      },
    );
    const stop = () => {
      disconnect(input);
      stopTap();
    };
    /** @type {TrackTap} */
    const tap = { track, source, volume, stop };
    return tap;
  }
}
