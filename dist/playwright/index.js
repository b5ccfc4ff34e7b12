// web/playwright/attach.js
import { readFile as readFile2 } from "node:fs/promises";
import { setTimeout as sleep4 } from "node:timers/promises";

// web/playwright/audio.js
import { setTimeout as sleep2 } from "node:timers/promises";

// web/playwright/analysis/level.js
var THRESHOLD_DB = -60;
var toDb = (amplitude) => 20 * Math.log10(amplitude);
var fromDb = (db) => 10 ** (db / 20);
var durationOf = ({ sampleRate, channels }) => channels[0].length / sampleRate;
function largestOf(samples) {
  let largest = 0;
  for (let frame = 0; frame < samples.length; frame++) {
    largest = Math.max(largest, Math.abs(samples[frame]));
  }
  return largest;
}
function peakOf(samples) {
  let [lowest, highest] = [Infinity, -Infinity];
  for (let frame = 0; frame < samples.length; frame++) {
    lowest = Math.min(lowest, samples[frame]);
    highest = Math.max(highest, samples[frame]);
  }
  return Math.max(0, (highest - lowest) / 2);
}
function rmsOf(samples) {
  let sum2 = 0;
  for (let frame = 0; frame < samples.length; frame++) {
    sum2 += samples[frame] ** 2;
  }
  return Math.sqrt(sum2 / (samples.length || 1));
}
function rectify(channels) {
  const magnitudes = new Float32Array(channels[0].length);
  for (const samples of channels) {
    for (let frame = 0; frame < samples.length; frame++) {
      magnitudes[frame] = Math.max(magnitudes[frame], Math.abs(samples[frame]));
    }
  }
  return magnitudes;
}
function mergeSpans(spans, distance) {
  const merged = [];
  for (const { start, end } of [...spans].sort((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && start - last.end < distance) {
      last.end = Math.max(last.end, end);
    } else {
      merged.push({ start, end });
    }
  }
  return merged;
}
function findSounds({ sampleRate, channels }, { thresholdDb = THRESHOLD_DB, silence = 0.05 } = {}) {
  const [magnitudes, threshold] = [rectify(channels), fromDb(thresholdDb)];
  const silentFrames = Math.round(silence * sampleRate);
  const spans = [];
  for (let frame = 0; frame < magnitudes.length; frame++) {
    if (magnitudes[frame] > threshold) {
      const last = spans.at(-1);
      if (last && frame - last.end < silentFrames) {
        last.end = frame + 1;
      } else {
        spans.push({ start: frame, end: frame + 1 });
      }
    }
  }
  return spans.map(({ start, end }) => ({ start: start / sampleRate, end: end / sampleRate }));
}
var findExtent = (sound, thresholdDb) => findSounds(sound, { thresholdDb, silence: Infinity })[0];
function measureLevel(sound) {
  const peakDb = toDb(Math.max(...sound.channels.map(largestOf)));
  const { start = 0, end = 0 } = findExtent(sound, Math.min(THRESHOLD_DB, peakDb - 20)) ?? {};
  return sound.channels.map((all) => {
    const samples = all.subarray(Math.round(start * sound.sampleRate), Math.round(end * sound.sampleRate));
    return { rmsDb: toDb(rmsOf(samples)), peakDb: toDb(largestOf(samples)) };
  });
}

// web/playwright/files.js
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";

// web/playwright/convert.js
import { createConverter } from "../index.js";

// web/playwright/wav.js
var IEEE_FLOAT = 3;
var EXTENSIBLE = 65534;
var GUID_TAIL = "000000001000800000aa00389b71";
var SPEAKER_MASKS = [0, 4, 3, 7, 51, 55, 63, 1807, 1599];
function interleave(channels) {
  const frames = new Float32Array(channels.length * channels[0].length);
  channels.forEach((samples, channel) => {
    for (let frame = 0; frame < samples.length; frame++) {
      frames[frame * channels.length + channel] = samples[frame];
    }
  });
  return frames;
}
var pack = (...fields) => Buffer.concat(
  fields.map(([value, size]) => {
    const bytes = Buffer.alloc(size);
    bytes.writeUIntLE(value, 0, size);
    return bytes;
  })
);
var chunk = (id, ...parts) => [
  Buffer.from(id),
  pack([parts.reduce((size, part) => size + part.length, 0), 4]),
  ...parts
];
function encodeFloatWav({ sampleRate, channels }) {
  const count = channels.length;
  const isExtensible = count > 2;
  const format = pack(
    [isExtensible ? EXTENSIBLE : IEEE_FLOAT, 2],
    [count, 2],
    [sampleRate, 4],
    [4 * count * sampleRate, 4],
    [4 * count, 2],
    [32, 2],
    [isExtensible ? 22 : 0, 2]
  );
  const extension = [
    pack([32, 2], [SPEAKER_MASKS[count] ?? 0, 4], [IEEE_FLOAT, 2]),
    Buffer.from(GUID_TAIL, "hex")
  ];
  return Buffer.concat(
    chunk(
      "RIFF",
      Buffer.from("WAVE"),
      ...chunk("fmt ", format, ...isExtensible ? extension : []),
      ...chunk("fact", pack([channels[0].length, 4])),
      ...chunk("data", Buffer.from(interleave(channels).buffer))
    )
  );
}

// web/playwright/convert.js
async function convertInterleaved(input, from, to) {
  const { readable, writable } = await createConverter({
    from,
    to: { ...to, format: "f32" },
    quality: "best"
  });
  const writer = writable.getWriter();
  const [bytes] = await Promise.all([
    new Response(readable).arrayBuffer(),
    writer.write(input),
    writer.close()
  ]);
  const samples = new Float32Array(bytes);
  const channels = Array.from(
    { length: to.channels },
    (_, channel) => new Float32Array(samples.length / to.channels).map(
      (_zero, frame) => samples[frame * to.channels + channel]
    )
  );
  return { sampleRate: to.sampleRate, channels };
}
async function convert(sound, to) {
  const from = { sampleRate: sound.sampleRate, channels: sound.channels.length };
  const isSame = from.sampleRate === to.sampleRate && from.channels === to.channels;
  return isSame ? sound : convertInterleaved(interleave(sound.channels), from, to);
}

// web/playwright/protocol.js
var BINDING = "__sluiceAudioReport";
var COMMANDS = "sluice-audio/playwright";
var MICROPHONE_RATE = 48e3;

// web/playwright/frames.js
var runCommand = ({ key, name, argument }) => (
  /** @type {any} */
  globalThis[Symbol.for(key)]?.[name](argument)
);
var command = (frame, name, argument) => frame.evaluate(runCommand, { key: COMMANDS, name, argument });
function commandAll(page, name, argument) {
  const frames = page.frames().filter((frame) => frame.url() !== "");
  return Promise.all(frames.map((frame) => command(frame, name, argument).catch(() => void 0)));
}
var decodeSamples = (text2) => new Float32Array(new Uint8Array(Buffer.from(text2, "base64")).buffer);

// web/playwright/options.js
import { inspect } from "node:util";
var MAX_SAMPLES = 600 * 48e3 * 2;
var show = (value) => inspect(value, { depth: 0, maxArrayLength: 4, maxStringLength: 60, breakLength: Infinity });
function checkNumber(name, value, [least, most, byDefault]) {
  const number = value ?? byDefault;
  if (typeof number !== "number" || Number.isNaN(number)) {
    throw new TypeError(`${name} must be a number, not ${show(value)}.`);
  }
  if (number < least || number > most) {
    throw new RangeError(`${name} is ${number}, which is outside ${least}..${most}.`);
  }
  return number;
}
function checkOptions(options = {}, ranges) {
  const names = Object.keys(ranges);
  if (typeof options !== "object" || options === null) {
    throw new TypeError(`The options must be an object such as { ${names[0]} }, not ${show(options)}.`);
  }
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown) {
    throw new TypeError(`There is no option "${unknown}" here. The options are: ${names.join(", ")}.`);
  }
  const values = Object.entries(ranges).map(([name, range]) => [
    name,
    checkNumber(
      name,
      /** @type {any} */
      options[name],
      /** @type {Range} */
      range
    )
  ]);
  return Object.fromEntries(values);
}
function checkSound(sound) {
  if (sound instanceof Promise) {
    throw new TypeError("This is a Promise and not a recording. Await it first.");
  }
  const { channels } = sound ?? {};
  const isValid = (samples) => Object.prototype.toString.call(samples) === "[object Float32Array]" && samples.length === channels[0].length;
  if (!Array.isArray(channels) || channels.length === 0 || !channels.every(isValid)) {
    throw new TypeError(
      `A sound is { sampleRate, channels }, with an array of Float32Arrays of one length. This is ${show(sound)}.`
    );
  }
  const sampleRate = checkNumber("sampleRate", sound.sampleRate, [3e3, 768e3]);
  channels.forEach((samples, channel) => {
    const frame = samples.findIndex((sample) => !Number.isFinite(sample));
    if (frame >= 0) {
      throw new RangeError(
        `Channel ${channel} has a sample of ${samples[frame]} at ${(frame / sampleRate).toFixed(3)} s.`
      );
    }
  });
  return sound;
}

// web/playwright/runner.js
import { createRequire } from "node:module";
function loadRunner() {
  const script = process.argv[1] ?? "";
  for (const origin of [.../[\\/]playwright[\\/]/.test(script) ? [script] : [], import.meta.url]) {
    const require2 = createRequire(origin);
    for (const name of ["@playwright/test", "playwright/test"]) {
      try {
        return require2(name);
      } catch (error) {
        if (
          /** @type {NodeJS.ErrnoException} */
          error.code !== "MODULE_NOT_FOUND"
        ) {
          throw error;
        }
      }
    }
  }
  return void 0;
}
var runner = loadRunner();
function currentTest() {
  try {
    return runner?.test.info();
  } catch {
    return void 0;
  }
}
function missingExport(name) {
  const fail = () => {
    throw new Error(
      `The \`${name}\` of sluice-audio/playwright needs the test runner: npm install -D @playwright/test`
    );
  };
  return new Proxy(fail, { get: fail });
}

// web/playwright/files.js
async function readSoundFile(file) {
  const testFile = currentTest()?.file;
  const folders = [".", ...testFile ? [dirname(testFile)] : []];
  const places = file instanceof URL ? [file] : folders.map((folder) => resolve(folder, file));
  const place = places.find((path) => existsSync(path));
  if (!place) {
    throw new Error(`There is no file ${[...new Set(places)].join(" or ")}.`);
  }
  return readFile(place);
}
async function loadSound(input, page) {
  const isFile = typeof input === "string" || input instanceof URL;
  if (!isFile && !(input instanceof Uint8Array)) {
    return checkSound(input);
  }
  const bytes = isFile ? await readSoundFile(input) : Buffer.from(input);
  const name = isFile ? String(input) : "the bytes";
  let cause = "only a WAV file can be read with no open page. Other files are decoded by the browser";
  try {
    if (bytes.toString("latin1", 0, 4) === "RIFF") {
      return await convertInterleaved(bytes, void 0, { sampleRate: MICROPHONE_RATE, channels: 2 });
    }
  } catch (error) {
    cause = /** @type {Error} */
    error.message;
  }
  try {
    if (page && !page.isClosed()) {
      const channels = await command(page.mainFrame(), "decode", bytes.toString("base64"));
      return { sampleRate: MICROPHONE_RATE, channels: channels.map(decodeSamples) };
    }
  } catch (error) {
    cause = `the browser says "${/** @type {Error} */
    error.message.split("\n")[0].replace(/^frame.evaluate: /, "")}"`;
  }
  throw new Error(`Cannot decode ${name}: ${cause}.`);
}

// web/playwright/listener.js
import { setTimeout as sleep } from "node:timers/promises";
var HISTORY_SECONDS = 10;
var TICK_MS = 20;
var TRANSIT_TICKS = 8;
var PROBE_TICKS = 25;
var STALL_PROBES = 4;
var LOST_TICKS = 50;
var MAX_BLOCKED_SECONDS = 60;
var now = () => performance.now() / 1e3;
var explain = ({ name, reason }) => new Error(`The page plays sound that cannot be heard, from ${name}: ${reason}.`);
var Listener = class {
  /** @type {Block[]} */
  history = [];
  /** Every source that began before this time has been reported. */
  settledTime = -Infinity;
  /** @type {Map<string, Source>} */
  #sources = /* @__PURE__ */ new Map();
  /** @type {Set<Subscriber>} */
  #subscribers = /* @__PURE__ */ new Set();
  /** The test's clock less the browser's. The report that was quickest to arrive tells it best. */
  #clockOffset = Infinity;
  #tickCount = 0;
  /** @type {number[]} */
  #tickTimes = [];
  /** @type {Promise<void> | undefined} */
  #nextTick;
  /** @type {Error | undefined} */
  #failure;
  /** @param {import('./frames.js').Page} page */
  constructor(page) {
    page.on("framedetached", (frame) => this.#retire((source) => source.frame === frame));
    page.on("close", () => this.#fail("The page was closed, so there is no more to hear."));
    page.on("crash", () => this.#fail("The page crashed, so there is no more to hear."));
  }
  /** @param {number} sentAt A reading of the browser's clock that has just arrived. */
  synchronize(sentAt) {
    this.#clockOffset = Math.min(this.#clockOffset, now() - sentAt);
  }
  /**
   * @param {import('./frames.js').Frame} frame
   * @param {import('./protocol.js').Report} report
   */
  receive(frame, report) {
    const { documentId } = report;
    this.synchronize(report.sentAt);
    if (report.type === "pagehide") {
      this.#retire((source2) => source2.documentId === documentId);
    }
    if (report.type !== "source") {
      return;
    }
    const key = `${documentId}/${report.id}`;
    const { name, state, reason } = report;
    const known = this.#sources.get(key) ?? { frame, documentId, lastTime: -Infinity, probeCount: 0 };
    const source = Object.assign(known, { name, state, reason, lastTick: this.#tickCount });
    this.#sources.set(key, source);
    if (state === "unhearable") {
      this.#subscribers.forEach((subscriber) => subscriber.fail(explain(source)));
    }
    for (const { time, channels, ...format } of report.blocks) {
      const block = {
        ...format,
        source,
        time: time + this.#clockOffset,
        channels: channels.map(decodeSamples)
      };
      Object.assign(source, { lastTime: block.time, probeCount: 0 });
      this.history.push(block);
      this.#subscribers.forEach((subscriber) => subscriber.add(block));
    }
    const firstKept = this.history.findIndex(({ time }) => time > now() - HISTORY_SECONDS);
    this.history.splice(0, Math.max(0, firstKept));
  }
  /**
   * @param {Subscriber} subscriber It first gets the history.
   * @returns {() => void} Ends the subscription.
   */
  subscribe(subscriber) {
    this.history.forEach((block) => subscriber.add(block));
    this.#subscribers.add(subscriber);
    return () => void this.#subscribers.delete(subscriber);
  }
  /** @returns {Source[]} Those that may have more blocks to send. */
  get pendingSources() {
    return [...this.#sources.values()].filter(
      ({ state, lastTick }) => state === "playing" || this.#tickCount - lastTick < TRANSIT_TICKS
    );
  }
  /** Waits a moment for more reports. Rejects if the page cannot be heard. */
  async tick() {
    await (this.#nextTick ??= sleep(TICK_MS).then(() => {
      this.#nextTick = void 0;
      this.#tickCount++;
      this.#tickTimes = [...this.#tickTimes.slice(-TRANSIT_TICKS), now()];
      this.settledTime = this.#tickTimes.length > TRANSIT_TICKS ? this.#tickTimes[0] : -Infinity;
      this.pendingSources.forEach((source) => this.#probeIfLate(source));
    }));
    if (this.#failure) {
      throw this.#failure;
    }
    for (const source of this.#sources.values()) {
      if (source.state === "unhearable" && await this.#isPresent(source) && source.state === "unhearable") {
        throw explain(source);
      }
      if (now() - (source.probedAt ?? Infinity) > MAX_BLOCKED_SECONDS) {
        throw new Error(`The page's main thread has been blocked for more than ${MAX_BLOCKED_SECONDS} s.`);
      }
    }
  }
  /**
   * Waits for as long as the source's frame is blocked. A document that goes does not always get to say so.
   *
   * @param {Source} asked
   */
  async #isPresent(asked) {
    const { frame, documentId } = asked;
    const answer = await command(frame, "flush").catch(() => void 0);
    if (answer === void 0 && this.#tickCount - asked.lastTick > LOST_TICKS && asked.state === "playing") {
      const reason = "the page was left while it was blocked, before its last sound could be read";
      this.#subscribers.forEach((subscriber) => subscriber.fail(explain({ ...asked, reason })));
    }
    const isPresent = answer === documentId;
    if (!isPresent) {
      this.#retire((source) => source.documentId === documentId);
    }
    return isPresent;
  }
  /** @param {Source} source */
  async #probeIfLate(source) {
    if (source.probedAt !== void 0 || this.#tickCount - source.lastTick < PROBE_TICKS) {
      return;
    }
    source.probedAt = now();
    await this.#isPresent(source);
    Object.assign(source, {
      probedAt: void 0,
      lastTick: this.#tickCount,
      probeCount: source.probeCount + 1
    });
    if (source.state === "playing" && source.probeCount >= STALL_PROBES) {
      source.state = source.lastTime > -Infinity ? "idle" : "unhearable";
      source.reason = "it says that it is playing, and renders nothing. The browser may have no sound device";
    }
  }
  /** @param {(source: Source) => boolean} isGone */
  #retire(isGone) {
    for (const [key, source] of this.#sources) {
      if (isGone(source)) {
        this.#sources.delete(key);
      }
    }
  }
  /** @param {string} message */
  #fail(message) {
    this.#failure ??= new Error(message);
  }
};

// web/playwright/recorder.js
var MARGIN_SECONDS = 0.03;
var endOf = ({ position, frameCount, sampleRate }) => position + frameCount / sampleRate;
function joinBlocks({ sampleRate, channelCount, frameCount, blocks }) {
  const channels = Array.from({ length: channelCount }, () => new Float32Array(frameCount));
  let frame = 0;
  for (const block of blocks) {
    block.channels.forEach((samples, channel) => channels[channel].set(samples, frame));
    frame += block.frameCount;
  }
  return { sampleRate, channels };
}
var Recorder = class {
  /** @type {number | undefined} Where the last block that is louder than the threshold ends. */
  soundEnd;
  /** @type {Error | undefined} */
  failure;
  /** @type {Segment[]} */
  #segments = [];
  /** @type {Map<import('./listener.js').Source, Segment>} */
  #latest = /* @__PURE__ */ new Map();
  /** @type {Map<import('./listener.js').Source, Block[]>} What came just before the start. */
  #preRolls = /* @__PURE__ */ new Map();
  #options;
  /**
   * @param {object} options
   * @param {number} options.startTime
   * @param {Format} [options.format] Without it, no samples are kept.
   * @param {number} [options.threshold] The amplitude above which a block is sound.
   */
  constructor(options) {
    this.#options = options;
  }
  /** @param {Error} error */
  fail(error) {
    this.failure ??= error;
    this.#segments = [];
    this.#latest.clear();
  }
  /** @param {Block} block */
  add(block) {
    const { startTime, format, threshold = Infinity } = this.#options;
    if (this.failure) {
      return;
    }
    if (block.time < startTime && !this.#latest.has(block.source)) {
      const before = block.gap > 0 ? [] : this.#preRolls.get(block.source) ?? [];
      const count = Math.ceil(MARGIN_SECONDS * block.sampleRate / block.frameCount);
      this.#preRolls.set(block.source, [...before, block].slice(-count));
      return;
    }
    if (!this.#latest.has(block.source)) {
      this.#begin(block);
    }
    const end = endOf(this.#append(block, block.gap > 0 && this.#latest.get(block.source)?.frameCount !== 0));
    if (threshold < Infinity && block.channels.some((samples) => peakOf(samples) > threshold)) {
      this.soundEnd = Math.max(this.soundEnd ?? 0, end);
    }
    if (format) {
      this.checkLength(end - 1);
    }
  }
  /**
   * Fails the recording, and frees its memory, if it has grown too long.
   *
   * @param {number} seconds
   */
  checkLength(seconds) {
    const { sampleRate = 0, channels = 0 } = this.#options.format ?? {};
    if (seconds * sampleRate * channels > MAX_SAMPLES) {
      const most = Math.floor(MAX_SAMPLES / sampleRate / channels);
      this.fail(
        new RangeError(`The recording has passed ${most} s, which is the longest that its format allows.`)
      );
    }
  }
  /**
   * @param {import('./listener.js').Source} source
   * @returns {number} How far its blocks reach.
   */
  reachOf(source) {
    const segment = this.#latest.get(source);
    return segment ? endOf(segment) : 0;
  }
  /** How far the source that is furthest on reaches. */
  get reach() {
    return Math.max(0, ...[...this.#latest.values()].map(endOf));
  }
  /**
   * @param {number} seconds
   * @returns {Promise<import('./analysis/level.js').Sound>}
   */
  async mix(seconds) {
    const format = (
      /** @type {Format} */
      this.#options.format
    );
    const length = Math.round(seconds * format.sampleRate);
    const channels = Array.from({ length: format.channels }, () => new Float32Array(length));
    for (const segment of this.#segments.splice(0).filter(({ channelCount }) => channelCount > 0)) {
      const first = Math.round(segment.position * format.sampleRate);
      (await convert(joinBlocks(segment), format)).channels.forEach((samples, channel) => {
        const mix = channels[channel];
        for (let frame = Math.max(0, first); frame < Math.min(length, first + samples.length); frame++) {
          mix[frame] += samples[frame - first];
        }
      });
    }
    return { sampleRate: format.sampleRate, channels };
  }
  /** @param {Block} block The first of its source that was rendered after the start. */
  #begin({ source, time, gap, sampleRate }) {
    const preRoll = gap > 0 ? [] : this.#preRolls.get(source) ?? [];
    const before = preRoll.reduce((sum2, block) => sum2 + block.frameCount / block.sampleRate, 0);
    this.#open(source, preRoll.length > 0 ? -before : time - this.#options.startTime, sampleRate);
    preRoll.forEach((block) => this.#append(block, false));
    this.#preRolls.delete(source);
  }
  /**
   * @param {import('./listener.js').Source} source
   * @param {number} position
   * @param {number} sampleRate
   */
  #open(source, position, sampleRate) {
    const segment = { position, sampleRate, channelCount: 0, frameCount: 0, blocks: [] };
    this.#latest.set(source, segment);
    this.#segments.push(segment);
    return segment;
  }
  /**
   * @param {Block} block
   * @param {boolean} followsGap
   */
  #append(block, followsGap) {
    let segment = (
      /** @type {Segment} */
      this.#latest.get(block.source)
    );
    const channelCount = block.channels.length || segment.channelCount;
    const isSameFormat = block.sampleRate === segment.sampleRate && channelCount === (segment.channelCount || channelCount);
    if (followsGap || !isSameFormat) {
      segment = this.#open(block.source, endOf(segment) + (followsGap ? block.gap : 0), block.sampleRate);
    }
    segment.channelCount = channelCount;
    segment.frameCount += block.frameCount;
    if (this.#options.format) {
      segment.blocks.push(block);
    }
    return segment;
  }
};

// web/playwright/recording.js
import { mkdir, writeFile } from "node:fs/promises";
import { dirname as dirname2 } from "node:path";
var pagesOfRecordings = /* @__PURE__ */ new WeakMap();
var Recording = class _Recording {
  /**
   * @param {import('./analysis/level.js').Sound} sound
   * @param {import('./frames.js').Page} [page]
   */
  constructor({ sampleRate, channels }, page) {
    this.sampleRate = sampleRate;
    this.channels = channels;
    if (page) {
      pagesOfRecordings.set(this, page);
    }
  }
  /** In seconds. */
  get duration() {
    return this.channels[0].length / this.sampleRate;
  }
  /**
   * A part of the recording. As for an array, a negative time counts from the end.
   *
   * @param {number} start In seconds.
   * @param {number} [end]
   */
  slice(start, end = this.duration) {
    const [first, last] = Object.entries({ start, end }).map(
      ([name, seconds]) => Math.round(checkNumber(name, seconds, [-Infinity, Infinity]) * this.sampleRate)
    );
    const channels = this.channels.map((samples) => samples.slice(first, last));
    return new _Recording({ sampleRate: this.sampleRate, channels }, pagesOfRecordings.get(this));
  }
  /**
   * Writes a WAV file of 32-bit floats, and makes its folder if need be.
   *
   * @param {string} path
   */
  async save(path) {
    await mkdir(dirname2(path), { recursive: true });
    await writeFile(path, encodeFloatWav(this));
  }
};

// web/playwright/audio.js
var FORMAT = { sampleRate: [3e3, 768e3, 48e3], channels: [1, 8, 2] };
var WAIT = { thresholdDb: [-Infinity, 0, THRESHOLD_DB], timeout: [0, Infinity, 1e4] };
function checkFormat({ sampleRate, channels }, seconds = 0) {
  if (!Number.isInteger(sampleRate) || !Number.isInteger(channels)) {
    throw new RangeError(`sampleRate and channels must be whole numbers, not ${sampleRate} and ${channels}.`);
  }
  const most = Math.floor(MAX_SAMPLES / sampleRate / channels);
  if (seconds > most) {
    throw new RangeError(`A recording of ${seconds} s is too long. The longest in this format is ${most} s.`);
  }
  return { sampleRate, channels };
}
var Take = class {
  startTime = now();
  #listener;
  /**
   * @param {import('./listener.js').Listener} listener
   * @param {{ format?: import('./recorder.js').Format, threshold?: number }} options
   */
  constructor(listener, options) {
    this.#listener = listener;
    this.recorder = new Recorder({ startTime: this.startTime, ...options });
    this.close = listener.subscribe(this.recorder);
  }
  /** How many seconds every source has delivered. */
  get heard() {
    const reaches = this.#listener.pendingSources.map((source) => this.recorder.reachOf(source));
    return Math.min(this.#listener.settledTime - this.startTime, ...reaches);
  }
  /** For how many seconds there has been no sound. */
  get silence() {
    return this.heard - (this.recorder.soundEnd ?? 0);
  }
  /**
   * @param {() => boolean} isDone
   * @param {number} [timeout] In milliseconds from the start.
   * @param {() => string} [describe] Says what is still so when the time is up.
   */
  async until(isDone, timeout = 0, describe) {
    do {
      if (timeout > 0 && now() - this.startTime > timeout / 1e3) {
        throw Object.assign(new Error(`After ${timeout} ms, ${describe?.()}.`), { name: "TimeoutError" });
      }
      await this.#listener.tick();
      this.recorder.checkLength(this.heard - 1);
      if (this.recorder.failure) {
        throw this.recorder.failure;
      }
    } while (!isDone());
  }
};
var PageAudio = class {
  #page;
  #listener;
  #onRecording;
  /**
   * @param {import('./frames.js').Page} page
   * @param {import('./listener.js').Listener} listener
   * @param {import('./microphone.js').Microphone} microphone
   * @param {(recording: Recording) => void} onRecording
   */
  constructor(page, listener, microphone, onRecording) {
    this.#page = page;
    this.#listener = listener;
    this.#onRecording = onRecording;
    this.microphone = microphone;
  }
  /**
   * Records from the moment of the call.
   *
   * @param {{ seconds: number } & FormatOptions} options
   * @returns {Promise<Recording>}
   */
  async record(options) {
    const { seconds, ...format } = checkOptions(options, { seconds: [0, Infinity], ...FORMAT });
    return this.#finish(
      new Take(this.#listener, { format: checkFormat(format, seconds) }),
      async () => seconds
    );
  }
  /**
   * @param {FormatOptions} [options]
   * @returns {Promise<RecordingInProgress>}
   */
  async startRecording(options) {
    const take = new Take(this.#listener, { format: checkFormat(checkOptions(options, FORMAT)) });
    const findLength = async () => {
      const stopTime = now();
      await take.until(() => this.#listener.pendingSources.every(({ lastTime }) => lastTime >= stopTime));
      return Math.max(stopTime - take.startTime, take.recorder.reach);
    };
    let result;
    return { stop: () => result ??= this.#finish(take, findLength) };
  }
  /**
   * Records from the moment of the call until there has been sound, and then silence.
   *
   * @param {SilenceOptions & WaitOptions & FormatOptions} [options]
   * @returns {Promise<Recording>}
   */
  async recordUntilSilence(options) {
    const ranges = {
      silence: (
        /** @type {import('./options.js').Range} */
        [0, 60, 0.5]
      ),
      ...WAIT,
      ...FORMAT
    };
    const { silence, timeout, thresholdDb, ...format } = checkOptions(options, ranges);
    const take = new Take(this.#listener, { format: checkFormat(format), threshold: fromDb(thresholdDb) });
    return this.#finish(take, async () => {
      const hasSounded = () => take.recorder.soundEnd !== void 0;
      await take.until(
        () => hasSounded() && take.silence > silence,
        timeout,
        () => hasSounded() ? this.#describeSound(thresholdDb) : this.#describeSilence(thresholdDb)
      );
      return Number(take.recorder.soundEnd) + silence;
    });
  }
  /**
   * Resolves once the page has made a sound since the call.
   *
   * @param {WaitOptions} [options]
   * @returns {Promise<void>}
   */
  async waitForSound(options) {
    const { timeout, thresholdDb } = checkOptions(options, WAIT);
    const take = new Take(this.#listener, { threshold: fromDb(thresholdDb) });
    const hasSounded = () => take.recorder.soundEnd !== void 0;
    await take.until(hasSounded, timeout, () => this.#describeSilence(thresholdDb)).finally(take.close);
  }
  /**
   * Resolves once the page has been silent for a while since the call.
   *
   * @param {SilenceOptions & WaitOptions} [options]
   * @returns {Promise<void>}
   */
  async waitForSilence(options) {
    const { silence, timeout, thresholdDb } = checkOptions(options, { silence: [0, 60, 0.5], ...WAIT });
    const take = new Take(this.#listener, { threshold: fromDb(thresholdDb) });
    const describe = () => take.recorder.soundEnd === void 0 ? `the page has not yet been heard for ${silence} s` : this.#describeSound(thresholdDb);
    await take.until(() => take.silence > silence, timeout, describe).finally(take.close);
  }
  /**
   * Decodes a file, so that a matcher or the microphone can take a part of it.
   *
   * @param {import('./files.js').SoundInput} file
   * @returns {Promise<Recording>}
   */
  async load(file) {
    return new Recording(await loadSound(file, this.#page), this.#page);
  }
  /**
   * Keeps the top frame's main thread busy, and resolves when it is free again.
   *
   * @param {{ seconds: number }} options
   * @returns {Promise<void>}
   */
  async blockMainThread(options) {
    const { seconds } = checkOptions(options, { seconds: [0, MAX_BLOCKED_SECONDS / 2] });
    await command(this.#page.mainFrame(), "blockMainThread", seconds);
  }
  /**
   * Suspends every running AudioContext behind the page's back. The page may resume them itself.
   *
   * @param {{ seconds?: number }} [options] With `seconds`, it waits for that long and then calls resume().
   * @returns {Promise<void>}
   */
  suspend(options) {
    return this.#stopContexts(false, options);
  }
  /**
   * Interrupts every running AudioContext, as a telephone call does. The page cannot resume them.
   *
   * @param {{ seconds?: number }} [options] With `seconds`, it waits for that long and then calls resume().
   * @returns {Promise<void>}
   */
  interrupt(options) {
    return this.#stopContexts(true, options);
  }
  /** Ends suspend() and interrupt(). */
  async resume() {
    await commandAll(this.#page, "resume");
  }
  /**
   * @param {boolean} asInterruption
   * @param {unknown} options
   */
  async #stopContexts(asInterruption, options) {
    const { seconds } = checkOptions(options, { seconds: [0, Infinity, Infinity] });
    const counts = await commandAll(this.#page, "suspend", asInterruption);
    if (!asInterruption && !counts.some(Boolean)) {
      throw new Error("The page has no running AudioContext to suspend. Wait for its sound first.");
    }
    if (seconds < Infinity) {
      await sleep2(1e3 * seconds);
      await this.resume();
    }
  }
  /**
   * @param {Take} take
   * @param {() => Promise<number>} findLength
   */
  async #finish(take, findLength) {
    let seconds = 0;
    try {
      seconds = await findLength();
      await take.until(() => take.heard >= seconds + MARGIN_SECONDS);
    } finally {
      take.close();
    }
    const recording = new Recording(await take.recorder.mix(seconds), this.#page);
    this.#onRecording(recording);
    return recording;
  }
  #nameSources() {
    const playing = this.#listener.pendingSources.filter(({ state }) => state === "playing");
    return [...new Set(playing.map(({ name }) => name))].join(" and ");
  }
  /** @param {number} thresholdDb */
  #describeSilence(thresholdDb) {
    const names = this.#nameSources();
    const cause = names ? `Only silence comes from ${names}` : "No AudioContext is running and no element is playing, so the page may be waiting for a click";
    return `the page has made no sound above ${thresholdDb} dBFS. ${cause}`;
  }
  /** @param {number} thresholdDb */
  #describeSound(thresholdDb) {
    const names = this.#nameSources();
    return `the page has not yet stayed below ${thresholdDb} dBFS for long enough${names && `. It is playing ${names}`}`;
  }
};

// web/playwright/evidence.js
import { writeFile as writeFile2 } from "node:fs/promises";

// web/package/spectrum.js
function transform(real, imaginary) {
  for (let half = real.length / 2; half >= 1; half /= 2) {
    for (let offset = 0; offset < half; offset++) {
      const cos = Math.cos(Math.PI * offset / half);
      const sin = Math.sin(Math.PI * offset / half);
      for (let low = offset; low < real.length; low += 2 * half) {
        const high = low + half;
        const realDifference = real[low] - real[high];
        const imaginaryDifference = imaginary[low] - imaginary[high];
        real[low] += real[high];
        imaginary[low] += imaginary[high];
        real[high] = realDifference * cos + imaginaryDifference * sin;
        imaginary[high] = imaginaryDifference * cos - realDifference * sin;
      }
    }
  }
}
function reverseBits(index, size) {
  let reversed = 0;
  for (let bit = 1; bit < size; bit *= 2) {
    reversed = 2 * reversed + (index & bit ? 1 : 0);
  }
  return reversed;
}

// web/playwright/analysis/fourier.js
var nextPowerOfTwo = (length) => 2 ** Math.ceil(Math.log2(Math.max(2, length)));
function createAnalyser(windowFrames) {
  const size = nextPowerOfTwo(windowFrames);
  const window = Float64Array.from(
    { length: windowFrames },
    (_, frame) => (2 - 2 * Math.cos(2 * Math.PI * frame / windowFrames)) / windowFrames
  );
  const order = Uint32Array.from({ length: size }, (_, bin) => reverseBits(bin, size));
  const parts = [new Float64Array(size), new Float64Array(size)];
  const [real, imaginary] = parts;
  return (channels, centre) => {
    const powers = new Float64Array(size / 2);
    const first = Math.round(centre - windowFrames / 2);
    for (let pair = 0; pair < channels.length; pair += 2) {
      parts.forEach((part, side) => {
        const samples = channels[pair + side] ?? [];
        part.fill(0);
        for (let frame = Math.max(0, -first); frame < Math.min(windowFrames, samples.length - first); frame++) {
          part[frame] = window[frame] * samples[first + frame];
        }
      });
      transform(real, imaginary);
      for (let bin = 0; bin < size / 2; bin++) {
        const [own, mirror] = [order[bin], order[(size - bin) % size]];
        const power = real[own] ** 2 + imaginary[own] ** 2 + real[mirror] ** 2 + imaginary[mirror] ** 2;
        powers[bin] += power / 2 / channels.length;
      }
    }
    return powers;
  };
}
function crossCorrelate(found, wanted) {
  const size = nextPowerOfTwo(found.length + wanted.length);
  const zeros = () => new Float64Array(size);
  const [real, imaginary] = [zeros(), zeros()];
  const order = Uint32Array.from({ length: size }, (_, bin) => reverseBits(bin, size));
  for (let feature = 0; feature < wanted[0].length; feature++) {
    const [[a, b], [c, d]] = [found, wanted].map((frames) => {
      const parts = [zeros(), zeros()];
      frames.forEach((features, index) => parts[0][index] = features[feature]);
      transform(parts[0], parts[1]);
      return parts;
    });
    order.forEach((index, bin) => {
      real[bin] += a[index] * c[index] + b[index] * d[index];
      imaginary[bin] += a[index] * d[index] - b[index] * c[index];
    });
  }
  transform(real, imaginary);
  return (lag) => real[order[(lag + size) % size]] / size;
}

// web/playwright/wording.js
var sayTime = (seconds) => `${seconds.toFixed(3)} s`;
var sayLength = (seconds) => seconds < 0.9995 ? `${Number((1e3 * seconds).toFixed(seconds < 0.01 ? 1 : 0))} ms` : sayTime(seconds);
var saySpan = ({ start, end }) => `from ${sayTime(start)} to ${sayTime(end)}`;
var sayLevel = (db) => db === -Infinity ? "digital silence" : `${db.toFixed(1)} dBFS`;
var sayChannel = (channel, count) => count === 2 ? ["left", "right"][channel] : `channel ${channel}`;
var sayList = (items) => [...items.slice(0, 4), ...items.length > 4 ? [`and ${items.length - 4} more`] : []].join(", ");

// web/playwright/picture.js
var PICTURE_SIZE = { width: 1200, height: 720 };
var [LEFT, WIDTH] = [70, 1110];
var WAVES = { top: 70, height: 200 };
var SPECTROGRAM = { top: 280, height: 240 };
var CLOSE_UP = { top: 580, height: 120 };
var LOWEST_HZ = 40;
var RANGE_DB = 80;
var MAX_MARKS = 200;
var COLOURS = [
  [8, 8, 32],
  [60, 30, 120],
  [30, 140, 150],
  [120, 210, 90],
  [255, 250, 170]
];
var text = (x, y, words, attributes = "") => `<text x="${x}" y="${y}" ${attributes}>${words.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`)}</text>`;
var sideLabel = (y, words) => text(LEFT - 6, y + 4, words, 'text-anchor="end"');
var box = (x, width, { top, height }, attributes) => `<rect x="${x}" y="${top}" width="${width}" height="${height}" ${attributes}/>`;
function drawWaves(channels, panel) {
  const peak = Math.max(1e-6, ...channels.map(largestOf));
  const height = panel.height / channels.length;
  const waves = channels.map((samples, channel) => {
    const middle = panel.top + (channel + 0.5) * height;
    const columns = Math.min(WIDTH, samples.length);
    const points = Array.from({ length: columns }, (_, column) => {
      const part = samples.subarray(
        column * samples.length / columns,
        (column + 1) * samples.length / columns
      );
      const ends = [part.reduce((a, b) => Math.min(a, b)), part.reduce((a, b) => Math.max(a, b))];
      const x = (LEFT + (column + 0.5) * WIDTH / columns).toFixed(1);
      return ends.map((sample) => `${x},${(middle - 0.46 * height * sample / peak).toFixed(1)}`).join(" ");
    });
    const name = channels.length > 1 ? sayChannel(channel, channels.length) : "mono";
    return `<polyline points="${points.join(" ")}" fill="none" stroke="#1f5fa8"/>${sideLabel(middle, name)}`;
  });
  return box(LEFT, WIDTH, panel, 'fill="#f3f5f8"') + waves.join("");
}
function colourOf(share) {
  const place = Math.max(0, Math.min(0.9999, share)) * (COLOURS.length - 1);
  const [from, to] = COLOURS.slice(Math.floor(place));
  return from.map((value, part) => value + (to[part] - value) * (place % 1));
}
function encodeBitmap(height, getColour) {
  const rowBytes = 4 * Math.ceil(3 * WIDTH / 4);
  const file = Buffer.alloc(54 + rowBytes * height);
  file.write("BM");
  [file.length, 0, 54, 40, WIDTH, height, 1572865].forEach(
    (value, field) => file.writeUInt32LE(value, 2 + 4 * field)
  );
  for (let pixel = 0; pixel < WIDTH * height; pixel++) {
    const [x, y] = [pixel % WIDTH, Math.floor(pixel / WIDTH)];
    file.set(getColour(x, y).reverse(), 54 + y * rowBytes + 3 * x);
  }
  return `data:image/bmp;base64,${file.toString("base64")}`;
}
function drawSpectrogram({ sampleRate, channels }) {
  const { top, height } = SPECTROGRAM;
  const size = nextPowerOfTwo(0.03 * sampleRate);
  const analyse = createAnalyser(size);
  const octaves = Math.log2(sampleRate / 2 / LOWEST_HZ);
  const binAt = (y) => LOWEST_HZ * 2 ** (octaves * y / height) * size / sampleRate;
  const columns = Array.from({ length: WIDTH }, (_, x) => {
    const powers = analyse(channels, (x + 0.5) * channels[0].length / WIDTH);
    return Array.from({ length: height }, (_row, y) => {
      const bins = powers.subarray(Math.round(binAt(y)), Math.round(binAt(y + 1)) + 1);
      return 10 * Math.log10(Math.max(1e-20, ...bins));
    });
  });
  const loudest = Math.max(-60, ...columns.map((levels) => Math.max(...levels)));
  const url = encodeBitmap(height, (x, y) => colourOf(1 + (columns[x][y] - loudest) / RANGE_DB));
  const labels = [50, 100, 200, 500, 1e3, 2e3, 5e3, 1e4, 2e4].filter((hz) => hz < sampleRate / 2).map(
    (hz) => sideLabel(
      top + height * (1 - Math.log2(hz / LOWEST_HZ) / octaves),
      hz < 1e3 ? `${hz} Hz` : `${hz / 1e3} kHz`
    )
  );
  return `<image x="${LEFT}" y="${top}" width="${WIDTH}" height="${height}" href="${url}"/>${labels.join("")}`;
}
function drawTimeAxis(duration) {
  const power = 10 ** Math.floor(Math.log10(duration / 12));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= duration / 12) ?? 10);
  const top = SPECTROGRAM.top + SPECTROGRAM.height;
  return Array.from({ length: Math.floor(duration / step) + 1 }, (_, tick) => {
    const x = LEFT + WIDTH * tick * step / duration;
    return box(x, 1, { top, height: 5 }, "") + text(x, top + 19, `${Number((tick * step).toFixed(6))} s`, 'text-anchor="middle"');
  }).join("");
}
function drawMark(mark2, view, panel) {
  const [from, to] = [mark2.start, Math.min(mark2.end, view.end)].map(
    (time) => LEFT + WIDTH * (time - view.start) / (view.end - view.start)
  );
  return box(from - 2, to - from + 4, panel, 'fill="#ff2020" fill-opacity="0.18" stroke="#ff2020"');
}
function drawCloseUp(sound, mark2) {
  const start = mark2?.start ?? durationOf(sound) / 2;
  const length = Math.min(0.1, (mark2?.end ?? start) - start);
  const view = {
    start: Math.max(0, start - 0.015),
    end: Math.min(durationOf(sound), start + length + 0.015)
  };
  const [first, last] = [view.start, view.end].map((time) => Math.round(time * sound.sampleRate));
  return [
    text(LEFT, CLOSE_UP.top - 8, `Close up, ${saySpan(view)}`),
    drawWaves(
      sound.channels.map((samples) => samples.subarray(first, last)),
      CLOSE_UP
    ),
    mark2 ? drawMark(mark2, view, CLOSE_UP) : ""
  ].join("");
}
function drawPicture({ sound, title, marks }) {
  const view = { start: 0, end: Math.max(durationOf(sound), 1e-3) };
  const bothPanels = { top: WAVES.top, height: SPECTROGRAM.top + SPECTROGRAM.height - WAVES.top };
  const peak = sayLevel(toDb(Math.max(...sound.channels.map(largestOf))));
  let labelsEnd = 0;
  const labels = marks.map(({ start, label }) => {
    const width = 7.5 * label.length;
    const x = Math.min(LEFT + WIDTH * start / view.end, LEFT + WIDTH - width);
    if (x < labelsEnd) {
      return "";
    }
    labelsEnd = x + width;
    return text(x, WAVES.top - 6, label, 'fill="#d00000"');
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${PICTURE_SIZE.width}" height="${PICTURE_SIZE.height}" `,
    'font-family="sans-serif" font-size="13"><rect width="100%" height="100%" fill="white"/>',
    text(LEFT, 22, title.length > 125 ? `${title.slice(0, 124)}\u2026` : title, 'font-size="15"'),
    text(
      LEFT,
      42,
      `${sound.sampleRate} Hz. The waveforms are scaled to their peak, which is ${peak}.`,
      'fill="#555"'
    ),
    drawWaves(sound.channels, WAVES),
    drawSpectrogram(sound),
    drawTimeAxis(view.end),
    ...marks.slice(0, MAX_MARKS).map((mark2) => drawMark(mark2, view, bothPanels)),
    ...labels,
    drawCloseUp(sound, marks[0]),
    "</svg>"
  ].join("");
}

// web/playwright/evidence.js
var MAX_EXHIBITS = 3;
var evidence;
function collectEvidence() {
  evidence = { failures: [] };
}
function notePage(page, listener) {
  if (evidence) {
    evidence.listener = listener;
    evidence.browser = page.context().browser();
  }
}
function noteRecording(recording) {
  if (evidence) {
    evidence.recording = recording;
  }
}
function noteFailure(exhibit) {
  if (evidence) {
    evidence.failures = [...evidence.failures, exhibit].slice(-MAX_EXHIBITS);
  }
}
async function chooseExhibits({ failures, recording, listener }) {
  if (failures.length > 0) {
    return failures;
  }
  if (recording) {
    return [{ sound: recording, title: "The test's last recording", marks: [] }];
  }
  const lastTime = listener?.history.at(-1)?.time ?? -Infinity;
  if (!listener || lastTime < now() - HISTORY_SECONDS) {
    return [];
  }
  const recorder = new Recorder({
    startTime: listener.history[0].time,
    format: { sampleRate: 48e3, channels: 2 }
  });
  listener.subscribe(recorder)();
  return [{ sound: await recorder.mix(recorder.reach), title: "The last that the page played", marks: [] }];
}
async function rasterize(svg, browser) {
  const page = await browser.newPage({ viewport: PICTURE_SIZE, deviceScaleFactor: 1 });
  try {
    await page.setContent(`<body style="margin: 0; overflow: hidden">${svg}</body>`);
    return await page.screenshot({ clip: { x: 0, y: 0, ...PICTURE_SIZE }, timeout: 1e4 });
  } finally {
    await page.close();
  }
}
async function attachEvidence(testInfo) {
  const kept = evidence;
  evidence = void 0;
  if (!kept || testInfo.status === "passed" || testInfo.status === "skipped") {
    return;
  }
  const attach2 = async (name, contentType, body) => {
    const path = testInfo.outputPath(name);
    await writeFile2(path, body);
    testInfo.attachments.push({ name, contentType, path });
  };
  for (const [index, exhibit] of (await chooseExhibits(kept)).entries()) {
    const suffix = index === 0 ? "" : `-${index + 1}`;
    await attach2(`heard${suffix}.wav`, "audio/wav", encodeFloatWav(exhibit.sound));
    if (exhibit.reference) {
      await attach2(`reference${suffix}.wav`, "audio/wav", encodeFloatWav(exhibit.reference));
    }
    const svg = drawPicture(exhibit);
    const png = kept.browser && await rasterize(svg, kept.browser).catch(() => void 0);
    await (png ? attach2(`heard${suffix}.png`, "image/png", png) : attach2(`heard${suffix}.svg`, "image/svg+xml", svg));
  }
}

// web/playwright/microphone.js
import { setTimeout as sleep3 } from "node:timers/promises";
var CONNECT_SECONDS = 0.3;
var TAIL_SECONDS = 0.1;
var MAX_SECONDS = MAX_SAMPLES / 2 / MICROPHONE_RATE;
var FADE_FRAMES = 240;
var TIMEOUT = [0, Infinity, 5e3];
var Microphone = class {
  /** @type {import('./protocol.js').MicrophoneState} */
  #state = { version: 0, isDenied: false, isUnplugged: false };
  /** Counts the calls of stop(), so that it also ends a play() that is still waiting. */
  #stopCount = 0;
  #page;
  #openings;
  /**
   * @param {import('./frames.js').Page} page
   * @param {Map<import('./frames.js').Frame, number>} openings When each frame last opened the microphone.
   */
  constructor(page, openings) {
    this.#page = page;
    this.#openings = openings;
  }
  /**
   * Waits until the page has the microphone open, plays the sound into it, and resolves when the sound is over.
   *
   * @param {import('./files.js').SoundInput} sound
   * @param {PlayOptions} [options]
   * @returns {Promise<void>}
   */
  async play(sound, options) {
    const { timeout } = checkOptions(options, { timeout: TIMEOUT });
    const stopCount = this.#stopCount;
    const loaded = await loadSound(sound, this.#page);
    checkNumber("The sound's length in seconds", loaded.channels[0].length / loaded.sampleRate, [
      0,
      MAX_SECONDS
    ]);
    const { sampleRate } = loaded;
    const { channels } = await convert(loaded, { sampleRate, channels: Math.min(2, loaded.channels.length) });
    const padded = channels.map((samples) => {
      const longer = new Float32Array(samples.length + Math.round(TAIL_SECONDS * sampleRate));
      longer.set(samples);
      return longer;
    });
    const file = encodeFloatWav({ sampleRate: Math.round(sampleRate), channels: padded }).toString("base64");
    const frames = await this.#waitUntilOpen(timeout, () => stopCount !== this.#stopCount);
    await Promise.allSettled(frames.map((frame) => command(frame, "play", file)));
  }
  /**
   * Plays a sine, as play() does.
   *
   * @param {number} hz
   * @param {ToneOptions & PlayOptions} [options]
   * @returns {Promise<void>}
   */
  async playTone(hz, options) {
    const step = 2 * Math.PI * checkNumber("hz", hz, [1, MICROPHONE_RATE / 2]) / MICROPHONE_RATE;
    const { seconds, peakDb, timeout } = checkOptions(options, {
      seconds: [0, MAX_SECONDS, 1],
      peakDb: [-Infinity, 0, -12],
      timeout: TIMEOUT
    });
    const length = Math.round(seconds * MICROPHONE_RATE);
    const samples = new Float32Array(length).map(
      (_, frame) => fromDb(peakDb) * Math.min(1, Math.min(frame, length - frame) / FADE_FRAMES) * Math.sin(step * frame)
    );
    await this.play({ sampleRate: MICROPHONE_RATE, channels: [samples] }, { timeout });
  }
  /** Ends all that is playing. The microphone stays open, and is silent. */
  async stop() {
    this.#stopCount++;
    await commandAll(this.#page, "stopPlaying");
  }
  /** Makes getUserMedia() reject with a NotAllowedError, and ends the tracks that are open. */
  deny() {
    return this.#change({ isDenied: true });
  }
  /** Undoes deny(). */
  allow() {
    return this.#change({ isDenied: false });
  }
  /** Takes the microphone off the list of devices, and ends its tracks. getUserMedia() rejects with a NotFoundError. */
  unplug() {
    return this.#change({ isUnplugged: true });
  }
  /** Undoes unplug(). */
  plugIn() {
    return this.#change({ isUnplugged: false });
  }
  /** @param {{ isDenied?: boolean, isUnplugged?: boolean }} change */
  async #change(change) {
    const state = this.#state = { ...this.#state, ...change, version: this.#state.version + 1 };
    await this.#page.addInitScript(runCommand, {
      key: COMMANDS,
      name: "setMicrophoneState",
      argument: state
    });
    await commandAll(this.#page, "setMicrophoneState", state);
  }
  /**
   * @param {number} timeout
   * @param {() => boolean} isStopped
   * @returns {Promise<import('./frames.js').Frame[]>} The frames that are listening.
   */
  async #waitUntilOpen(timeout, isStopped) {
    const deadline = now() + (timeout / 1e3 || Infinity);
    while (!isStopped()) {
      for (const [frame, openedAt] of [...this.#openings]) {
        const isOpen = await command(frame, "isMicrophoneOpen").catch(() => false);
        if (!isOpen && this.#openings.get(frame) === openedAt) {
          this.#openings.delete(frame);
        }
      }
      if (this.#openings.size > 0) {
        await sleep3(1e3 * Math.max(0, Math.max(...this.#openings.values()) + CONNECT_SECONDS - now()));
        return isStopped() ? [] : [...this.#openings.keys()];
      }
      if (now() > deadline || this.#page.isClosed()) {
        throw new Error(`Nothing is listening to the microphone: ${this.#explain(timeout)}.`);
      }
      await sleep3(20);
    }
    return [];
  }
  /** @param {number} timeout */
  #explain(timeout) {
    if (this.#page.isClosed()) {
      return "the page was closed";
    }
    if (this.#state.isDenied || this.#state.isUnplugged) {
      return `the test has ${this.#state.isDenied ? "denied" : "unplugged"} it`;
    }
    return `the page did not call getUserMedia() within ${timeout} ms. That function needs localhost or https`;
  }
};

// web/playwright/attach.js
var DEVICE_TIMEOUT_MS = 8e3;
var NO_DEVICE = "Firefox has no sound device here, and plays nothing without one. On Debian or Ubuntu, run `sudo apt-get install pulseaudio`. The `test` of sluice-audio/playwright then starts a silent sound server by itself. With attachAudio() alone, also run `pulseaudio --start --exit-idle-time=-1` before you launch Firefox. On macOS install a virtual device such as BlackHole, and on Windows one such as Scream.";
var attached = /* @__PURE__ */ new WeakMap();
var checkedBrowsers = /* @__PURE__ */ new WeakSet();
async function checkDevice(page) {
  const browser = page.context().browser() ?? page.context();
  if (!checkedBrowsers.has(browser)) {
    const timeout = sleep4(DEVICE_TIMEOUT_MS, "timeout", { ref: false });
    if (await Promise.race([command(page.mainFrame(), "findDevice"), timeout]) === "timeout") {
      throw new Error(NO_DEVICE);
    }
    checkedBrowsers.add(browser);
  }
}
async function attach(page) {
  if (page.url() !== "about:blank") {
    throw new Error(
      `The page is already at ${page.url()}, and what it has begun to play could not be heard. Call attachAudio(page) before page.goto().`
    );
  }
  const listener = new Listener(page);
  const openings = /* @__PURE__ */ new Map();
  await page.exposeBinding(BINDING, ({ frame }, report) => {
    listener.receive(frame, report);
    if (report.type === "microphone-opened") {
      openings.set(frame, now());
    }
  });
  const script = await readFile2(new URL("page.js", import.meta.url), "utf8");
  await page.addInitScript(script);
  await page.evaluate(script);
  listener.synchronize(await command(page.mainFrame(), "getTime"));
  await checkDevice(page);
  notePage(page, listener);
  return new PageAudio(page, listener, new Microphone(page, openings), noteRecording);
}
async function attachAudio(page) {
  if (typeof page?.mainFrame !== "function") {
    throw new TypeError(`attachAudio() takes a Playwright Page, not ${show(page)}.`);
  }
  const audio = attached.get(page) ?? attach(page);
  attached.set(page, audio);
  return audio;
}

// web/playwright/snapshots.js
import { existsSync as existsSync2 } from "node:fs";
import { relative } from "node:path";

// web/playwright/analysis/clicks.js
var ORDER = 16;
var FIT_SECONDS = 0.02;
var NOISE_SHARE = 1e-7;
var CELL_SECONDS = 5e-4;
var GUARD_CELLS = 4;
var CONTEXT_CELLS = 50;
var LEAST_RATIO = 4;
var BUZZ = { contextCells: 16, leastRatio: 20, leastCycles: 3 };
var MASKED_DB = -46;
var [ONSET_DB, OFFSET_DB] = [10, 20];
function fitPredictor(samples) {
  const windowed = Float64Array.from(samples);
  for (let frame = 0; frame < windowed.length; frame++) {
    windowed[frame] *= Math.sin(Math.PI * (frame + 0.5) / windowed.length) ** 2;
  }
  const correlation = new Float64Array(ORDER + 1).map((_, lag) => {
    let sum2 = 0;
    for (let frame = lag; frame < windowed.length; frame++) {
      sum2 += windowed[frame] * windowed[frame - lag];
    }
    return sum2;
  });
  let filter = new Float64Array(ORDER + 1).fill(1, 0, 1);
  let error = correlation[0] * (1 + NOISE_SHARE) + 1e-20;
  for (let order = 1; order <= ORDER; order++) {
    const previous = filter;
    const reflection = -previous.subarray(0, order).reduce((sum2, tap, lag) => sum2 + tap * correlation[order - lag], 0) / error;
    filter = previous.map((tap, lag) => lag <= order ? tap + reflection * previous[order - lag] : 0);
    error *= 1 - reflection ** 2;
  }
  return filter;
}
function measureErrors(samples, cellFrames) {
  const errors = new Float32Array(Math.ceil(samples.length / cellFrames));
  const fitFrames = cellFrames * Math.round(FIT_SECONDS / CELL_SECONDS);
  for (let start = 0; start < samples.length; start += fitFrames) {
    const filter = fitPredictor(
      samples.subarray(Math.max(0, start - fitFrames / 2), start + 1.5 * fitFrames)
    );
    for (let frame = Math.max(start, ORDER); frame < Math.min(start + fitFrames, samples.length); frame++) {
      let error = 0;
      for (let lag = 0; lag <= ORDER; lag++) {
        error += filter[lag] * samples[frame - lag];
      }
      const cell = Math.floor(frame / cellFrames);
      errors[cell] = Math.max(errors[cell], Math.abs(error));
    }
  }
  return errors;
}
function measureRatio(errors, cell, contextCells) {
  if (errors[cell] < largestOf(errors.subarray(Math.max(0, cell - GUARD_CELLS), cell + GUARD_CELLS + 1))) {
    return 0;
  }
  const before = errors.subarray(Math.max(0, cell - contextCells), Math.max(0, cell - GUARD_CELLS));
  const after = errors.subarray(cell + GUARD_CELLS + 1, cell + contextCells + 1);
  return errors[cell] / Math.max(largestOf(before), largestOf(after));
}
function isBuzz(samples, errors, cell, cellFrames) {
  if (!(measureRatio(errors, cell, BUZZ.contextCells) > BUZZ.leastRatio)) {
    return false;
  }
  const around = samples.subarray(
    Math.max(0, cell - BUZZ.contextCells) * cellFrames,
    (cell + BUZZ.contextCells) * cellFrames
  );
  return around.filter((sample, frame) => sample < 0 && around[frame + 1] >= 0).length >= BUZZ.leastCycles;
}
function isEdge(samples, frame, cellFrames) {
  const [near, far] = [GUARD_CELLS * cellFrames, CONTEXT_CELLS / 2 * cellFrames];
  const before = rmsOf(samples.subarray(Math.max(0, frame - far), Math.max(0, frame - near)));
  const after = rmsOf(samples.subarray(frame + near, frame + far));
  const [louder, quieter] = [Math.max(before, after), Math.min(before, after)];
  return louder > fromDb(THRESHOLD_DB - 10) && louder > fromDb(after > before ? ONSET_DB : OFFSET_DB) * quieter;
}
function findClicks({ sampleRate, channels }) {
  const cellFrames = Math.max(2, Math.round(CELL_SECONDS * sampleRate));
  const least = Math.max(fromDb(THRESHOLD_DB), fromDb(MASKED_DB) * Math.max(...channels.map(largestOf)));
  const clicks = channels.flatMap((samples) => {
    const errors = measureErrors(samples, cellFrames);
    const spans = [];
    for (let cell = 0, frame = 0; cell < errors.length; cell++, frame += cellFrames) {
      const standsOut = () => measureRatio(errors, cell, CONTEXT_CELLS) > LEAST_RATIO || isBuzz(samples, errors, cell, cellFrames);
      if (errors[cell] > least && standsOut() && !isEdge(samples, frame, cellFrames)) {
        spans.push({ start: frame / sampleRate, end: (frame + cellFrames) / sampleRate });
      }
    }
    return spans;
  });
  return mergeSpans(clicks, GUARD_CELLS * CELL_SECONDS);
}

// web/playwright/analysis/clipping.js
var FULL_SCALE = 1.0001;
var LEAST_FLAT_FRAMES = 3;
var FLATNESS = 1e-4;
var LEAST_SLOPE = 2e-3;
function findClippedRuns(samples) {
  const peak = largestOf(samples);
  const isOver = peak > FULL_SCALE;
  const ceiling = isOver ? FULL_SCALE : peak * (1 - FLATNESS);
  const runs = [];
  for (let start = 0, end = 1; start < samples.length && peak > fromDb(THRESHOLD_DB); start = end++) {
    const sign = Math.sign(samples[start]);
    if (sign * samples[start] < ceiling) {
      continue;
    }
    while (sign * samples[end] >= ceiling) {
      end++;
    }
    const approaches = [start - 1, end].some((frame) => sign * samples[frame] > 0);
    const isSteep = [start - 2, end + 1].every((frame) => peak - sign * samples[frame] > LEAST_SLOPE * peak);
    if (isOver || end - start >= LEAST_FLAT_FRAMES && approaches && isSteep) {
      runs.push([start, end]);
    }
  }
  return runs;
}
function findClipping({ sampleRate, channels }) {
  const runs = channels.flatMap(findClippedRuns);
  return mergeSpans(
    runs.map(([start, end]) => ({ start: start / sampleRate, end: end / sampleRate })),
    0.05
  );
}

// web/playwright/analysis/gaps.js
var EDGE_SECONDS = 0.01;
var LEAST_SECONDS = 1e-3;
var LEAST_FADED_SECONDS = 25e-4;
var MOST_SECONDS_IN_ONE_CHANNEL = 0.1;
var CUT_DB = -10;
var LOUD_DB = -25;
var SAME_SPECTRUM = { suspect: 0.6, other: 0.9 };
var PASSES = [
  { floorDb: -110, edgeDb: -52 },
  { floorDb: -66, edgeDb: -38 },
  { floorDb: -46, edgeDb: -18 }
];
function compareSpectra(before, after) {
  const dot = (a, b) => a.reduce((sum2, power, bin) => sum2 + Math.sqrt(power * b[bin]), 0);
  return dot(before, after) / Math.sqrt(dot(before, before) * dot(after, after));
}
function findDropouts(channels, sampleRate) {
  const magnitudes = rectify(channels);
  const peak = largestOf(magnitudes);
  const edgeFrames = Math.round(EDGE_SECONDS * sampleRate);
  const analyse = createAnalyser(2 * edgeFrames);
  function isDropout(start, end, leastDb) {
    const sides = (frames) => [
      magnitudes.subarray(Math.max(0, start - frames), start),
      magnitudes.subarray(end, end + frames)
    ];
    const levels = sides(edgeFrames).map((side) => toDb(rmsOf(side) / peak));
    if (Math.min(...levels) < leastDb) {
      return false;
    }
    const areCut = sides(4).map((side, index) => toDb(largestOf(side) / peak) > levels[index] + CUT_DB);
    if (areCut.every(Boolean) || areCut.some((isCut, index) => isCut && levels[index] > LOUD_DB)) {
      return true;
    }
    const similarity = compareSpectra(
      analyse(channels, start - edgeFrames),
      analyse(channels, end + edgeFrames)
    );
    const least = areCut.some(Boolean) || Math.min(...levels) > LOUD_DB ? SAME_SPECTRUM.suspect : SAME_SPECTRUM.other;
    return end - start >= LEAST_FADED_SECONDS * sampleRate && similarity > least;
  }
  const gaps = [];
  for (const { floorDb, edgeDb } of peak > fromDb(THRESHOLD_DB) ? PASSES : []) {
    const floor = peak * fromDb(floorDb);
    const leastDb = Math.max(edgeDb, THRESHOLD_DB - 10 - toDb(peak));
    for (let start = 0, end = 0; end < magnitudes.length; end++) {
      if (magnitudes[end] <= floor) {
        continue;
      }
      if (start > 0 && end - start >= Math.max(8, LEAST_SECONDS * sampleRate) && isDropout(start, end, leastDb)) {
        gaps.push({ start: start / sampleRate, end: end / sampleRate });
      }
      start = end + 1;
    }
  }
  return gaps;
}
function findGaps({ sampleRate, channels }) {
  const inOneChannel = (channels.length > 1 ? channels : []).flatMap((samples) => findDropouts([samples], sampleRate)).filter(({ start, end }) => end - start < MOST_SECONDS_IN_ONE_CHANNEL);
  return mergeSpans([...findDropouts(channels, sampleRate), ...inOneChannel], LEAST_SECONDS);
}

// web/playwright/analysis/similarity.js
var WINDOW_SECONDS = 0.064;
var HOP_SECONDS = 0.01;
var EXTRA_HOPS = 4;
var SPAN_HOPS = 20;
var SLACK_HOPS = 0.75;
var LOUDNESS_EXPONENT = 0.3;
var MASKED_NOW = 1e-3;
var MASKED_EVER = 1e-5;
var QUIET_SHARE = 0.1;
var LEAST_BANDWIDTH_HZ = 3200;
var DEFAULT_SIMILARITY = 0.8;
var EDGES = [30];
while (EDGES[EDGES.length - 1] < 16e3) {
  EDGES.push(EDGES[EDGES.length - 1] + Math.max(1 / WINDOW_SECONDS, 0.06 * EDGES[EDGES.length - 1]));
}
var BAND_COUNT = EDGES.length - 1;
function sum(values) {
  let total = 0;
  for (const value of values) {
    total += value;
  }
  return total;
}
function mixToMono({ channels }) {
  const mono = channels[0].map(
    (_, frame) => channels.reduce((total, samples) => total + samples[frame], 0) / channels.length
  );
  return rmsOf(mono) > 0.1 * rmsOf(channels[0]) ? mono : channels[0];
}
function measureBands(sound) {
  const { sampleRate } = sound;
  const windowFrames = Math.round(WINDOW_SECONDS * sampleRate);
  const [analyse, mono] = [createAnalyser(windowFrames), [mixToMono(sound)]];
  return Array.from(
    { length: Math.floor(durationOf(sound) / HOP_SECONDS) + 1 + 2 * EXTRA_HOPS },
    (_, hop) => {
      const powers = analyse(mono, (hop - EXTRA_HOPS) * HOP_SECONDS * sampleRate);
      const binHz = sampleRate / 2 / powers.length;
      return new Float64Array(BAND_COUNT).map((_zero, band) => {
        const [low, high] = [
          EDGES[band] / binHz + 0.5,
          Math.min(powers.length, EDGES[band + 1] / binHz + 0.5)
        ];
        let power = 0;
        for (let bin = Math.floor(low); bin < high && low < high; bin++) {
          power += powers[bin] * (Math.min(bin + 1, high) - Math.max(bin, low));
        }
        return power * binHz;
      });
    }
  );
}
var totalOf = (spectrogram) => new Float64Array(BAND_COUNT).map((_, band) => spectrogram.reduce((total, bands) => total + bands[band], 0));
function countSharedBands(found, wanted) {
  const totals = [totalOf(found), totalOf(wanted)];
  const least = EDGES.findIndex((hz) => hz >= LEAST_BANDWIDTH_HZ);
  const [foundBelow, wantedBelow] = totals.map((total) => sum(total.subarray(0, least)));
  for (let count = least; count < BAND_COUNT; count++) {
    const [foundAbove, wantedAbove] = totals.map((total) => sum(total.subarray(count + 1)));
    const shares = [foundAbove / foundBelow, wantedAbove / wantedBelow];
    if (Math.min(...shares) < 0.25 * Math.max(...shares) && Math.max(...shares) < 10) {
      return count;
    }
  }
  return BAND_COUNT;
}
function align(found, wanted) {
  const [a, b] = [found, wanted].map((all) => all.map((bands) => bands.map((power) => power ** 0.4)));
  const correlationAt = crossCorrelate(a, b);
  let best = 0;
  for (let lag = 1 - wanted.length; lag < found.length; lag++) {
    best = correlationAt(lag) > correlationAt(best) ? lag : best;
  }
  return best;
}
function estimateGain(pairs) {
  const ratios = pairs.map((pair) => pair.map(sum)).filter(([found, wanted]) => found > 0 && wanted > 0).map(([found, wanted]) => ({ ratio: found / wanted, weight: Math.sqrt(found * wanted) })).sort((a, b) => a.ratio - b.ratio);
  let rest = sum(ratios.map(({ weight }) => weight)) / 2;
  return ratios.find(({ weight }) => (rest -= weight) <= 0)?.ratio ?? 1;
}
function measureSimilarities(pairs, gain) {
  const strongest = pairs.reduce((most, [, wanted]) => Math.max(most, ...wanted), 0);
  const hops = pairs.map(([scaled, wanted], hop) => {
    const found = scaled.map((power) => power / gain);
    const floor = Math.max(MASKED_EVER * strongest, MASKED_NOW * Math.max(...found, ...wanted));
    const neighbours = [hop - 1, hop + 1].map((index) => pairs[index]?.[1] ?? wanted);
    const [a, b, before, after] = [found, wanted, ...neighbours].map(
      (bands) => bands.map((power) => Math.max(power, floor) ** LOUDNESS_EXPONENT - floor ** LOUDNESS_EXPONENT)
    );
    const differences = a.map((loudness, band) => {
      const range = [
        b[band],
        b[band] + SLACK_HOPS * (before[band] - b[band]),
        b[band] + SLACK_HOPS * (after[band] - b[band])
      ];
      return Math.max(0, Math.min(...range) - loudness, loudness - Math.max(...range));
    });
    return { difference: sum(differences), loudness: sum(a) + sum(b) };
  });
  const spans = hops.map((_, hop) => {
    const span = hops.slice(Math.max(0, hop - SPAN_HOPS / 2), hop + SPAN_HOPS / 2);
    return {
      difference: sum(span.map(({ difference }) => difference)),
      loudness: sum(span.map(({ loudness }) => loudness))
    };
  });
  const quiet = QUIET_SHARE * spans.reduce((most, { loudness }) => Math.max(most, loudness), 0);
  return spans.map(
    ({ difference, loudness }) => quiet > 0 ? 1 - difference / Math.max(loudness, quiet) : 0
  );
}
function compareSounds(sound, reference, { similarity = DEFAULT_SIMILARITY, isExcerpt = false } = {}) {
  const whole = [measureBands(sound), measureBands(reference)];
  const bandCount = countSharedBands(whole[0], whole[1]);
  const [found, wanted] = whole.map((all) => all.map((bands) => bands.subarray(0, bandCount)));
  const lag = align(found, wanted);
  const margin = Math.min(2 * EXTRA_HOPS, Math.floor(found.length / 3));
  const first = Math.max(0, isExcerpt ? lag : 0) + margin;
  const last = Math.min(found.length, isExcerpt ? lag + wanted.length : Infinity) - margin;
  const silence = new Float64Array(bandCount);
  const pairs = found.slice(first, Math.max(first + 1, last)).map((bands, hop) => [bands, wanted[first + hop - lag] ?? silence]);
  const gain = estimateGain(pairs);
  const similarities = measureSimilarities(pairs, gain);
  const timeOf = (hop) => Math.max(0, first + hop - EXTRA_HOPS) * HOP_SECONDS;
  const lowest = similarities.reduce((least, value) => Math.min(least, value), similarities[0] ?? 0);
  const differing = similarities.flatMap(
    (value, hop) => value < similarity ? [{ start: timeOf(hop), end: timeOf(hop + 1) }] : []
  );
  const delay = lag * HOP_SECONDS;
  const { start = 0, end = durationOf(reference) } = findExtent(reference) ?? {};
  const covered = Math.min(end, durationOf(sound) - delay) - Math.max(start, -delay);
  return {
    similarity: lowest,
    time: timeOf(Math.max(0, similarities.indexOf(lowest))),
    differences: mergeSpans(differing, SPAN_HOPS * HOP_SECONDS),
    delay,
    gainDb: 10 * Math.log10(gain),
    coverage: Math.max(0, covered / (end - start))
  };
}

// web/playwright/analysis/tone.js
var LEAST_SHARE = 0.01;
var PROMINENCE = 50;
var centsBetween = (hz, from) => Math.abs(1200 * Math.log2(hz / from));
function measureTone(samples, hz, sampleRate) {
  const angles = Float64Array.from(samples, (_, frame) => 2 * Math.PI * (hz * frame / sampleRate % 1));
  const [sines, cosines] = [angles.map(Math.sin), angles.map(Math.cos)];
  const dot = (a2, b2) => a2.reduce((sum2, value, frame) => sum2 + value * b2[frame], 0);
  const [ss, cc, sc] = [dot(sines, sines), dot(cosines, cosines), dot(sines, cosines)];
  const [xs, xc] = [dot(sines, samples), dot(cosines, samples)];
  const a = (xs * cc - xc * sc) / (ss * cc - sc * sc);
  const b = (xc * ss - xs * sc) / (ss * cc - sc * sc);
  const rest = sines.map((sine, frame) => samples[frame] - a * sine - b * cosines[frame]);
  const amplitude = Math.hypot(a, b);
  const residual = Math.sqrt(2 * dot(rest, rest) / rest.length);
  return { amplitude, residual, cleanDb: toDb(amplitude / residual) };
}
function findPeaks(powers, binHz) {
  const strongest = powers.subarray(2).reduce((most, power) => Math.max(most, power), 0);
  const least = Math.max(strongest * LEAST_SHARE, fromDb(THRESHOLD_DB) ** 2 / 4);
  const peaks = [];
  for (let bin = 2; bin < powers.length - 1; bin++) {
    if (powers[bin] >= least && powers[bin] > powers[bin - 1] && powers[bin] >= powers[bin + 1]) {
      const around = powers.slice(Math.max(0, bin - 30), bin + 31).sort();
      if (powers[bin] > PROMINENCE * around[around.length >> 1]) {
        const [below, at, above] = [-1, 0, 1].map((step) => Math.log(powers[bin + step] + 1e-30));
        const offset = (below - above) / (2 * (below - 2 * at + above));
        peaks.push({ hz: (bin + offset) * binHz, power: Math.exp(at - (below - above) * offset / 4) });
      }
    }
  }
  return peaks;
}
function isOvertone(peak, peaks) {
  const isHarmonic = (upper, root) => upper.hz > 1.5 * root.hz && centsBetween(upper.hz, root.hz * Math.round(upper.hz / root.hz)) < 15;
  return peaks.some(
    (root) => root.power > 2 * peak.power && isHarmonic(peak, root) && (root.power > 10 * peak.power || peaks.some((other) => other !== peak && isHarmonic(other, root)))
  );
}
function findTone({ sampleRate, channels }, hz, toleranceCents) {
  const size = nextPowerOfTwo(sampleRate * Math.max(0.06, 12 / hz));
  const hop = Math.round(sampleRate * Math.max(0.015, 3 / hz));
  const analyse = createAnalyser(size);
  const runs = [];
  let strongest;
  for (let centre = 0; centre < channels[0].length; centre += hop) {
    const peaks = findPeaks(analyse(channels, centre + hop / 2), sampleRate / size);
    for (const peak of peaks) {
      strongest = peak.power > 1.01 * (strongest?.power ?? 0) ? { ...peak, time: centre / sampleRate } : strongest;
    }
    const match = peaks.find(
      (peak) => centsBetween(peak.hz, hz) <= toleranceCents && !isOvertone(peak, peaks)
    );
    if (match) {
      if (runs.at(-1)?.end !== centre) {
        runs.push({ start: centre, end: centre, pitches: [] });
      }
      runs[runs.length - 1].end += hop;
      runs[runs.length - 1].pitches.push(match.hz);
    }
  }
  const spans = runs.map(({ start, end, pitches }) => ({
    start: start / sampleRate,
    end: Math.min(end, channels[0].length) / sampleRate,
    hz: pitches.sort((a, b) => a - b)[pitches.length >> 1]
  }));
  return { spans, strongest };
}

// web/playwright/verdicts.js
var THRESHOLD = [-Infinity, 0, THRESHOLD_DB];
var mark = (spans, describe) => spans.map((span) => ({ ...span, label: describe(span) }));
var levelOf = (sound) => toDb(Math.max(...sound.channels.map(peakOf)));
function describeSilence(sound) {
  const [length, db] = [sayTime(durationOf(sound)), levelOf(sound)];
  return db === -Infinity ? `only silence, for all of ${length}` : `nothing above ${sayLevel(db)} in ${length}`;
}
var expectNone = (sound, expected, marks) => ({
  pass: marks.length === 0,
  expected,
  found: sayList(marks.map(({ label }) => label)) || `none in ${sayTime(durationOf(sound))}`,
  marks
});
function judgeAudible(sound, options) {
  const { thresholdDb } = checkOptions(options, { thresholdDb: THRESHOLD });
  const expected = `sound above ${thresholdDb} dBFS`;
  if (!sound.channels.some((samples) => peakOf(samples) > fromDb(thresholdDb))) {
    return { pass: false, expected, found: describeSilence(sound) };
  }
  const marks = mark(findSounds(sound, { thresholdDb, silence: 0.25 }), (span) => `sound ${saySpan(span)}`);
  const found = `${sayList(marks.map(({ label }) => label))}, with a peak of ${sayLevel(levelOf(sound))}`;
  return { pass: true, expected, found, marks };
}
function judgeSilent(sound, options) {
  const audible = judgeAudible(sound, options);
  return { ...audible, pass: !audible.pass, expected: `silence, with no ${audible.expected}` };
}
function judgeTone(sound, pitch, options) {
  const hz = checkNumber("hz", pitch, [10, sound.sampleRate / 2]);
  const extent = findExtent(sound) ?? { start: 0, end: 0 };
  const { toleranceCents, seconds } = checkOptions(options, {
    toleranceCents: [0, 1200, 15],
    seconds: [0, Infinity, Math.min(0.15, 0.75 * (extent.end - extent.start))]
  });
  const { spans, strongest } = findTone(sound, hz, toleranceCents);
  const expected = `a tone of ${hz} Hz, within ${toleranceCents} cents, for ${sayLength(seconds)} or more`;
  const [longest] = spans.sort((a, b) => b.end - b.start - (a.end - a.start));
  const pass = Boolean(longest) && longest.end - longest.start >= seconds;
  const other = strongest && `the strongest tone is ${strongest.hz.toFixed(1)} Hz, at ${sayTime(strongest.time)}`;
  if (longest) {
    const label = `a tone of ${longest.hz.toFixed(1)} Hz for ${sayLength(longest.end - longest.start)} at ${sayTime(longest.start)}`;
    return { pass, expected, found: pass ? label : `${label}, and ${other}`, marks: [{ ...longest, label }] };
  }
  return {
    pass,
    expected,
    found: other ?? (extent.end > 0 ? `no steady tone in the sound ${saySpan(extent)}` : describeSilence(sound))
  };
}
function judgeLevel(sound, measure, level, options) {
  const db = checkNumber("The level in dBFS", level, [-200, 60]);
  const { toleranceDb } = checkOptions(options, { toleranceDb: [0, Infinity, 1] });
  const name = measure === "rmsDb" ? "an RMS level" : "a peak";
  const foundDb = Math.max(...measureLevel(sound).map((levels) => levels[measure]));
  const extent = findExtent(sound);
  const found = `${name} of ${sayLevel(foundDb)}${extent ? ` ${saySpan(extent)}` : ""}`;
  return {
    pass: Math.abs(foundDb - db) <= toleranceDb,
    expected: `${name} within ${toleranceDb} dB of ${db} dBFS`,
    found: foundDb === -Infinity ? describeSilence(sound) : found
  };
}
function judgeDuration(sound, duration, options) {
  const seconds = checkNumber("The duration in seconds", duration, [0, Infinity]);
  const { tolerance, thresholdDb } = checkOptions(options, {
    tolerance: [0, Infinity, 0.05],
    thresholdDb: THRESHOLD
  });
  const expected = `sound that lasts ${sayLength(seconds)}, within ${sayLength(tolerance)}`;
  const extent = findExtent(sound, thresholdDb);
  if (!extent) {
    return { pass: seconds === 0, expected, found: describeSilence(sound) };
  }
  const label = `sound that lasts ${sayLength(extent.end - extent.start)}, ${saySpan(extent)}`;
  const isCut = extent.start < 1e-3 || extent.end > durationOf(sound) - 1e-3;
  return {
    pass: Math.abs(extent.end - extent.start - seconds) <= tolerance,
    expected,
    found: isCut ? `${label}. It reaches an end of the recording, and may go on outside it` : label,
    marks: [{ ...extent, label }]
  };
}
function judgeGaps(sound, options) {
  const { maxPause } = checkOptions(options, { maxPause: [1e-3, Infinity, Infinity] });
  const sounds = findSounds(sound, { silence: maxPause });
  if (sounds.length === 0) {
    return { pass: false, expected: "sound with no gaps", found: describeSilence(sound) };
  }
  const pauses = sounds.slice(1).map(({ start }, index) => ({ start: sounds[index].end, end: start }));
  const gaps = mergeSpans([...findGaps(sound), ...pauses], 0);
  const describe = ({ start, end }) => `a gap of ${sayLength(end - start)} at ${sayTime(start)}`;
  return expectNone(sound, "sound with no gaps", mark(gaps, describe));
}
var judgeClicks = (sound) => expectNone(
  sound,
  "no clicks",
  mark(findClicks(sound), ({ start }) => `a click at ${sayTime(start)}`)
);
function judgeClipping(sound) {
  const describe = ({ start, end }) => {
    const [first, last] = [start, end].map((time) => Math.round(time * sound.sampleRate));
    const peak = Math.max(...sound.channels.map((samples) => largestOf(samples.subarray(first, last))));
    return `clipping for ${sayLength(end - start)} at ${sayTime(start)} (peak ${sayLevel(toDb(peak))})`;
  };
  return expectNone(sound, "no clipping", mark(findClipping(sound), describe));
}
function judgeChannel(sound, which, options) {
  const { separationDb } = checkOptions(options, { separationDb: [0, Infinity, 20] });
  const count = sound.channels.length;
  const named = new Map(Object.entries({ left: [0], right: [1], both: [0, 1] }));
  const wanted = named.get(
    /** @type {string} */
    which
  ) ?? /** @type {number[]} */
  [which].flat();
  if (wanted.length === 0 || !wanted.every((channel) => Number.isInteger(channel) && sound.channels[channel])) {
    throw new RangeError(
      `The channel must be 'left', 'right', 'both', or indexes from 0 to ${count - 1} in this recording, not ${show(which)}.`
    );
  }
  const expected = `sound only in ${wanted.map((channel) => sayChannel(channel, count)).join(" and ")}`;
  const extent = findExtent(sound);
  if (!extent) {
    return { pass: false, expected, found: describeSilence(sound) };
  }
  const levels = measureLevel(sound).map(({ rmsDb }) => rmsDb);
  const least = Math.max(...levels) - separationDb;
  return {
    pass: levels.every((db, channel) => db >= least === wanted.includes(channel)),
    expected,
    found: `${levels.map((db, channel) => `${sayChannel(channel, count)} at ${sayLevel(db)}`).join(", ")}, ${saySpan(extent)}`
  };
}
function judgeSimilarity(sound, { sound: reference, name, isExcerpt }, options) {
  const least = checkOptions(options, { similarity: [0, 1, DEFAULT_SIMILARITY], coverage: [0, 1, 0.75] });
  const expected = `sound like ${name}, with a similarity of ${least.similarity} or more throughout`;
  const [extent, wantedExtent] = [findExtent(sound), findExtent(reference)];
  if (!extent || !wantedExtent) {
    const found = extent ? `sound ${saySpan(extent)}, and the reference is silent` : describeSilence(sound);
    return { pass: !extent && !wantedExtent, expected, found };
  }
  const { similarity, time, differences, delay, gainDb, coverage } = compareSounds(sound, reference, {
    similarity: least.similarity,
    isExcerpt
  });
  const marks = mark(differences, (span) => `a difference ${saySpan(span)}`);
  const facts = [
    sayList(marks.map(({ label }) => label)),
    coverage < least.coverage && `only ${Math.floor(100 * coverage)}% of the reference lies within the recording`,
    `the similarity is at its lowest, ${similarity.toFixed(2)}, at ${sayTime(time)}`,
    `the reference fits best at ${sayTime(delay)}, with a gain of ${gainDb.toFixed(1)} dB`
  ];
  const pass = similarity >= least.similarity && coverage >= least.coverage;
  return { pass, expected, found: facts.filter(Boolean).join("; "), marks };
}

// web/playwright/snapshots.js
var unnamedCounts = /* @__PURE__ */ new WeakMap();
function findPath(testInfo, name) {
  if (name !== void 0) {
    return testInfo.snapshotPath(/\.wav$/i.test(name) ? name : `${name}.wav`);
  }
  const count = (unnamedCounts.get(testInfo) ?? 0) + 1;
  unnamedCounts.set(testInfo, count);
  const title = testInfo.titlePath.slice(1).join(" ").replace(/[^\p{L}\p{N}]+/gu, "-");
  return testInfo.snapshotPath(`${[...title].slice(0, 50).join("")}-${count}.wav`);
}
async function judgeSnapshot(sound, { name, options, isNot }) {
  const testInfo = currentTest();
  if (!testInfo) {
    throw new Error(
      "toMatchSoundSnapshot() works only within a test of the Playwright runner. Use toSoundLike()."
    );
  }
  const path = findPath(testInfo, name);
  const shortPath = relative(".", path);
  const expected = `sound like the snapshot ${shortPath}`;
  if (testInfo.project.ignoreSnapshots) {
    return { pass: !isNot, expected, found: "snapshots are ignored" };
  }
  const mode = isNot ? "none" : testInfo.config.updateSnapshots;
  const write = async () => {
    await new Recording(sound).save(path);
    return { pass: true, expected, found: "the snapshot has been written" };
  };
  if (!existsSync2(path)) {
    if (mode === "none") {
      return { pass: isNot, expected, found: "no such snapshot. Run with --update-snapshots to write it" };
    }
    if (mode !== "all" && mode !== "changed") {
      runner?.expect.soft(false, `There was no snapshot ${shortPath}, so it has been written. Listen to it.`).toBe(true);
    }
    return write();
  }
  if (mode === "all") {
    return write();
  }
  const reference = await loadSound(path);
  const verdict = judgeSimilarity(
    sound,
    { sound: reference, name: `the snapshot ${shortPath}`, isExcerpt: true },
    options
  );
  return !verdict.pass && mode === "changed" ? write() : { ...verdict, reference };
}

// web/playwright/matchers.js
function conclude({ isNot = false }, name, sound, { pass, expected, found, marks = [], reference }) {
  const call = `${isNot ? "not." : ""}${name}`;
  if (pass === isNot) {
    noteFailure({ sound, title: `${call}: ${found}`, marks, reference });
  }
  const message = () => `expect(recording).${call}()

Expected: ${isNot ? "anything but " : ""}${expected}
Found:    ${found}`;
  return { pass, message };
}
var matchers = {
  /**
   * There is sound somewhere in it.
   *
   * @this {State}
   * @param {Sound} sound
   * @param {ThresholdOptions} [options]
   */
  toBeAudible(sound, options) {
    return conclude(this, "toBeAudible", sound, judgeAudible(checkSound(sound), options));
  },
  /**
   * There is no sound anywhere in it.
   *
   * @this {State}
   * @param {Sound} sound
   * @param {ThresholdOptions} [options]
   */
  toBeSilent(sound, options) {
    return conclude(this, "toBeSilent", sound, judgeSilent(checkSound(sound), options));
  },
  /**
   * A tone of this pitch is held somewhere in it, alone or among other sound.
   *
   * @this {State}
   * @param {Sound} sound
   * @param {number} hz
   * @param {{ toleranceCents?: number, seconds?: number }} [options] By default within 15 cents, for 0.15 s or most of a shorter sound.
   */
  toHaveTone(sound, hz, options) {
    return conclude(this, "toHaveTone", sound, judgeTone(checkSound(sound), hz, options));
  },
  /**
   * Its loudest channel has this RMS level, from the first sound to the last. A sine at full scale has -3 dBFS.
   *
   * @this {State}
   * @param {Sound} sound
   * @param {number} db In dBFS.
   * @param {{ toleranceDb?: number }} [options] By default within 1 dB.
   */
  toHaveLevel(sound, db, options) {
    return conclude(this, "toHaveLevel", sound, judgeLevel(checkSound(sound), "rmsDb", db, options));
  },
  /**
   * Its largest sample has this level.
   *
   * @this {State}
   * @param {Sound} sound
   * @param {number} db In dBFS.
   * @param {{ toleranceDb?: number }} [options] By default within 1 dB.
   */
  toHavePeak(sound, db, options) {
    return conclude(this, "toHavePeak", sound, judgeLevel(checkSound(sound), "peakDb", db, options));
  },
  /**
   * It lasts this long from the first sound to the last.
   *
   * @this {State}
   * @param {Sound} sound
   * @param {number} seconds
   * @param {{ tolerance?: number } & ThresholdOptions} [options] By default within 0.05 s.
   */
  toHaveDuration(sound, seconds, options) {
    return conclude(
      this,
      "toHaveDuration",
      sound,
      judgeDuration(checkSound(sound), seconds, options)
    );
  },
  /**
   * It has sound, which never drops out. A pause that the sound dies away into is no gap.
   *
   * @this {State}
   * @param {Sound} sound
   * @param {{ maxPause?: number }} [options] A pause of this many seconds or more is a gap too.
   */
  toHaveNoGaps(sound, options) {
    return conclude(this, "toHaveNoGaps", sound, judgeGaps(checkSound(sound), options));
  },
  /**
   * Its waveform has no breaks, such as lost or repeated frames leave.
   *
   * @this {State}
   * @param {Sound} sound
   */
  toHaveNoClicks(sound) {
    return conclude(this, "toHaveNoClicks", sound, judgeClicks(checkSound(sound)));
  },
  /**
   * It stays within full scale, and none of its crests is cut flat.
   *
   * @this {State}
   * @param {Sound} sound
   */
  toHaveNoClipping(sound) {
    return conclude(this, "toHaveNoClipping", sound, judgeClipping(checkSound(sound)));
  },
  /**
   * It sounds in these channels, and in no other.
   *
   * @this {State}
   * @param {Sound} sound
   * @param {'left' | 'right' | 'both' | number | number[]} channel
   * @param {{ separationDb?: number }} [options] A channel that is this far below the loudest is silent. By default 20.
   */
  toBeOnChannel(sound, channel, options) {
    return conclude(this, "toBeOnChannel", sound, judgeChannel(checkSound(sound), channel, options));
  },
  /**
   * It is the reference and nothing else, whatever the delay, gain, rate or lossy codec. Await this one.
   *
   * @this {State}
   * @param {Sound} sound
   * @param {import('./files.js').SoundInput} reference
   * @param {SimilarityOptions} [options]
   * @returns {Promise<Result>}
   */
  async toSoundLike(sound, reference, options) {
    const wanted = await loadSound(reference, pagesOfRecordings.get(checkSound(sound)));
    const name = typeof reference === "string" || reference instanceof URL ? String(reference) : "the reference";
    const verdict = judgeSimilarity(sound, { sound: wanted, name }, options);
    return conclude(this, "toSoundLike", sound, { ...verdict, reference: wanted });
  },
  /**
   * It sounds like the test's snapshot, which `--update-snapshots` writes. Await this one.
   *
   * @this {State}
   * @param {Sound} sound
   * @param {string | SimilarityOptions} [name] By default it is made from the test's title. The options may come in its place.
   * @param {SimilarityOptions} [options]
   * @returns {Promise<Result>}
   */
  async toMatchSoundSnapshot(sound, name, options) {
    const request = typeof name === "string" ? { name, options } : { name: void 0, options: name ?? options };
    const verdict = await judgeSnapshot(checkSound(sound), { ...request, isNot: Boolean(this.isNot) });
    return conclude(this, "toMatchSoundSnapshot", sound, verdict);
  }
};

// web/playwright/sound-device.js
import { spawn } from "node:child_process";
import { existsSync as existsSync3, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep5 } from "node:timers/promises";
var START_TIMEOUT_MS = 1e4;
function hasSoundServer() {
  const { PULSE_SERVER, XDG_RUNTIME_DIR = `/run/user/${process.getuid?.()}` } = process.env;
  return Boolean(PULSE_SERVER) || existsSync3(join(XDG_RUNTIME_DIR, "pulse/native"));
}
async function supplySoundDevice() {
  if (process.platform !== "linux" || hasSoundServer()) {
    return async () => {
    };
  }
  const folder = mkdtempSync(join(tmpdir(), "sluice-audio-"));
  const socket = join(folder, "socket");
  const server = spawn(
    "pulseaudio",
    [
      "-n",
      "--use-pid-file=no",
      "--exit-idle-time=600",
      // It does not outlive a test process that was killed.
      "--load=module-null-sink rate=48000 norewinds=1",
      `--load=module-native-protocol-unix auth-anonymous=1 socket="${socket}"`
    ],
    { env: { PATH: process.env.PATH, HOME: folder, XDG_RUNTIME_DIR: folder }, stdio: "ignore" }
  );
  let isOver = false;
  const over = new Promise((resolve2) => server.on("error", resolve2).on("exit", resolve2)).then(
    () => isOver = true
  );
  const deadline = Date.now() + START_TIMEOUT_MS;
  while (!isOver && !existsSync3(socket) && Date.now() < deadline) {
    await sleep5(20);
  }
  if (!isOver) {
    process.env.PULSE_SERVER = `unix:${socket}`;
  }
  return async () => {
    delete process.env.PULSE_SERVER;
    server.kill();
    await over;
    rmSync(folder, { recursive: true, force: true });
  };
}

// web/playwright/index.js
var fixtures = {
  // An automatic fixture comes before the browser is launched.
  _soundDevice: [
    async ({ browserName }, use) => {
      const stop = browserName === "firefox" ? await supplySoundDevice() : void 0;
      await use();
      await stop?.();
    },
    { scope: "worker", auto: true, box: true }
  ],
  _audioEvidence: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use, testInfo) => {
      collectEvidence();
      await use();
      await attachEvidence(testInfo);
    },
    { auto: true, box: true }
  ],
  // Every page is attached, so that a beforeEach hook that asks for `page` alone may open it.
  async page({ page }, use) {
    await attachAudio(page).catch(() => {
    });
    await use(page);
  },
  audio: async ({ page }, use) => use(await attachAudio(page))
};
var test = runner?.test.extend(
  /** @type {any} */
  fixtures
) ?? missingExport("test");
var expect = runner?.expect.extend(matchers) ?? missingExport("expect");
export {
  attachAudio,
  compareSounds,
  expect,
  findClicks,
  findClipping,
  findGaps,
  findSounds,
  matchers,
  measureLevel,
  measureTone,
  test
};
