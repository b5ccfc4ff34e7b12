/** The bundler puts worklet/tap.js here. */
declare const TAP_WORKLET_SOURCE: string;

/** Only Chromium has this for audio. */
declare class MediaStreamTrackProcessor {
  constructor(options: { track: MediaStreamTrack; maxBufferSize?: number });
  readonly readable: ReadableStream<AudioData>;
}
