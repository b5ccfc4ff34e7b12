// Finds the track that carries a media element's sound, or the reason why there is none.
//
// The sound is copied with captureStream(). createMediaElementSource() would take it away from the element for good, and
// make the page's own call to that function fail.

import { HAS_TRACK_PROCESSOR, IS_FIREFOX } from './taps.js';

/** @type {((this: HTMLMediaElement) => MediaStream) | undefined} */
const nativeCaptureStream = /** @type {any} */ (HTMLMediaElement.prototype).captureStream;

const UNSUPPORTED = 'this browser has no captureStream(). Test media elements in Chromium or Firefox';
const PROTECTED = 'its media is protected by DRM. Test with media that is not encrypted';
const CROSS_ORIGIN =
  'its media comes from another origin without CORS. Give the element a crossorigin attribute and the media an ' +
  "Access-Control-Allow-Origin header, or serve the media from the page's own origin";

/**
 * Firefox captures media from another origin as silence. Only a recorder tells, by refusing to start.
 *
 * @param {MediaStreamTrack} track
 */
function isIsolated(track) {
  try {
    const recorder = new MediaRecorder(new MediaStream([track]));
    recorder.start();
    recorder.stop();
    return false;
  } catch (error) {
    return /** @type {Error} */ (error).name === 'SecurityError';
  }
}

export class ElementCapture {
  /** @type {MediaStreamTrack | undefined} The element's sound, before its volume and mute. */
  track;
  /** Why the element cannot be heard. */
  failure = '';

  /** @type {MediaStream | undefined} */
  #capture;
  #isShared = false;
  /** @type {Map<MediaStreamTrack, MediaStreamTrack>} None is let go: in Chromium, the end of one silences them all. */
  #clones = new Map();
  /** @type {boolean | undefined} It is found once for each load. */
  #isIsolated;
  #hasData;
  #element;
  #onChange;

  /**
   * @param {HTMLMediaElement} element
   * @param {() => void} onChange Is called when update() would find something new that the element has no event for.
   */
  constructor(element, onChange) {
    this.#element = element;
    this.#onChange = onChange;
    this.#hasData = element.readyState >= element.HAVE_CURRENT_DATA;
    for (const type of ['emptied', 'loadeddata']) {
      element.addEventListener(type, () => {
        this.#hasData = type === 'loadeddata';
        this.#isIsolated = undefined;
      });
    }
  }

  /**
   * Chromium feeds only the latest capture of an element, so the kit listens to the page's in place of its own.
   *
   * @param {MediaStream} capture
   */
  share(capture) {
    if (HAS_TRACK_PROCESSOR && !this.#element.srcObject) {
      [this.#capture, this.#isShared] = [capture, true];
    }
  }

  update() {
    const element = this.#element;
    this.failure = '';
    if (element.srcObject instanceof MediaStream) {
      this.track = this.#findLiveTrack(element.srcObject);
    } else if (element.readyState < element.HAVE_METADATA) {
      this.track = undefined;
    } else if (element.mediaKeys || !nativeCaptureStream) {
      this.failure = element.mediaKeys ? PROTECTED : UNSUPPORTED;
    } else {
      try {
        this.#capture ??= nativeCaptureStream.call(element);
      } catch {
        this.failure = CROSS_ORIGIN;
        return;
      }
      this.#follow(this.#capture);
    }
  }

  /** @param {MediaStream} stream */
  #findLiveTrack(stream) {
    stream.addEventListener('addtrack', this.#onChange);
    const track = stream.getAudioTracks().findLast(({ readyState }) => readyState === 'live');
    ['ended', 'mute', 'unmute'].forEach((type) => track?.addEventListener(type, this.#onChange));
    return track;
  }

  /** @param {MediaStream} capture */
  #follow(capture) {
    if (!this.#isShared) {
      capture.getVideoTracks().forEach((picture) => picture.stop());
    }
    const captured = this.#findLiveTrack(capture);
    if (IS_FIREFOX) {
      this.track = captured;
      this.failure =
        captured && this.#hasData && (this.#isIsolated ??= isIsolated(captured)) ? CROSS_ORIGIN : '';
      return;
    }
    // The page may stop the tracks of a capture that it has made. A clone outlives that.
    if (captured) {
      this.track = this.#clones.get(captured) ?? captured.clone();
      this.#clones.set(captured, this.track);
    }
    // Media that ends takes its track out of the capture. Media from another origin leaves an ended one there.
    const isRefused = !captured && capture.getAudioTracks().length > 0 && this.track?.readyState !== 'live';
    this.failure = this.#hasData && isRefused ? CROSS_ORIGIN : '';
  }
}
