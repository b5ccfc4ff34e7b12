(() => {
  // web/playwright/protocol.js
  var BINDING = "__sluiceAudioReport";
  var COMMANDS = "sluice-audio/playwright";
  var MICROPHONE_RATE = 48e3;

  // web/playwright/page/base64.js
  function toBase64(samples) {
    const bytes = (
      /** @type {any} */
      new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength)
    );
    return bytes.toBase64?.() ?? btoa(Array.from(bytes, (byte) => String.fromCharCode(Number(byte))).join(""));
  }
  function fromBase64(text) {
    const native = (
      /** @type {any} */
      Uint8Array.fromBase64?.(text)
    );
    return (native ?? Uint8Array.from(atob(text), (character) => character.charCodeAt(0))).buffer;
  }

  // web/playwright/page/intercept.js
  function interceptMethod(object, name, handler) {
    if (object?.[name]) {
      object[name] = new Proxy(object[name], {
        apply: (native, self, args) => handler(self, args, (others = args) => Reflect.apply(native, self, others))
      });
    }
  }
  function afterCall(object, name, listener) {
    interceptMethod(object, name, (self, args, callNative) => {
      const result = callNative();
      listener(self, args, result);
      return result;
    });
  }
  function afterSet(prototype, name, listener) {
    const descriptor = Object.getOwnPropertyDescriptor(prototype, name);
    if (descriptor) {
      afterCall(descriptor, "set", listener);
      Object.defineProperty(prototype, name, descriptor);
    }
  }
  function interceptGetter(prototype, name, replace) {
    const descriptor = Object.getOwnPropertyDescriptor(prototype, name);
    if (descriptor) {
      interceptMethod(descriptor, "get", (self, _, callNative) => replace(self, callNative()));
      Object.defineProperty(prototype, name, descriptor);
    }
  }
  function interceptConstructor(name, replace) {
    const scope = (
      /** @type {any} */
      globalThis
    );
    const native = scope[name];
    if (!native) {
      return;
    }
    scope[name] = new Proxy(native, {
      construct: (_, args, subclass) => replace(Reflect.construct(native, args, subclass))
    });
    if (native.prototype.constructor === native) {
      native.prototype.constructor = scope[name];
    }
  }
  function afterConstruct(name, listener) {
    interceptConstructor(name, (instance) => {
      listener(instance);
      return instance;
    });
  }

  // web/playwright/page/link.js
  var documentId = crypto.getRandomValues(new Uint32Array(2)).join("-");
  var now = () => new PerformanceMark("").startTime / 1e3;
  var TIME_ORIGIN = Math.max(
    ...Array.from({ length: 4 }, () => new File([], "").lastModified / 1e3 - now())
  );
  var hasReported = false;
  async function report(body) {
    if (body.type === "pagehide" && !hasReported) {
      return;
    }
    hasReported = true;
    try {
      await /** @type {any} */
      globalThis[BINDING]({ ...body, documentId, sentAt: TIME_ORIGIN + now() });
    } catch {
    }
  }

  // web/playwright/page/source.js
  var BATCH_SECONDS = 0.04;
  var LEAST_GAP_SECONDS = 5e-3;
  var STALL_SECONDS = 0.5;
  var BURST_SECONDS = 0.5;
  var activeSources = /* @__PURE__ */ new Set();
  var nextId = 0;
  var Source = class {
    /** @type {import('../protocol.js').SourceState} */
    #state = "idle";
    #reason = "";
    #id = nextId++;
    /** @type {Block[]} */
    #batch = [];
    /** The duration of all its blocks. */
    #position = 0;
    /** The time since the last block that was sent. */
    #unsentSeconds = 0;
    /** @type {{ position: number, offset: number }[]} For recent blocks, the time of rendering less the position. */
    #offsets = [];
    #stoppedAt = -Infinity;
    /** @type {Block | undefined} */
    #lastBlock;
    #owner;
    /**
     * @param {object} owner
     * @param {() => string} owner.getName
     * @param {() => void} owner.refresh Calls setState() with the present state.
     * @param {(time: number) => number} [owner.getGain] The gain that the browser applied after the tap.
     * @param {boolean} [owner.isContinuous] Its tap gives blocks of silence while it stands still.
     */
    constructor(owner) {
      this.#owner = owner;
      this.refresh = owner.refresh;
    }
    /**
     * @param {import('../protocol.js').SourceState} state
     * @param {string} [reason] Why it is unhearable.
     */
    setState(state2, reason = "") {
      if (state2 === this.#state && reason === this.#reason) {
        return;
      }
      [this.#state, this.#reason] = [state2, reason];
      activeSources[state2 === "idle" ? "delete" : "add"](this);
      if (state2 !== "playing") {
        this.markStop();
      }
      this.flush(true);
    }
    /** Says that the source may have stood still just now, as in a seek. */
    markStop() {
      this.#stoppedAt = this.#owner.isContinuous ? -Infinity : now();
    }
    /** Whether blocks seem to be waiting in the tap's queue, as they do after the main thread was blocked. */
    get isBehind() {
      const block = this.#lastBlock;
      return !block || now() - block.getTime() > 2 * block.channels[0].length / block.sampleRate + BATCH_SECONDS;
    }
    /** Resolves when the tap's queue is empty. The page may have faked the timers, so this yields by messages. */
    async catchUp() {
      const { port1, port2 } = new MessageChannel();
      for (let block = this.#lastBlock, since = now(), quietTurns = 0; quietTurns < 20 || now() - since < 5e-3; quietTurns++) {
        port1.postMessage(null);
        await new Promise((resolve) => port2.onmessage = resolve);
        if (block !== this.#lastBlock) {
          [block, since, quietTurns] = [this.#lastBlock, now(), 0];
        }
      }
      port1.close();
    }
    /** @param {Block} block */
    add(block) {
      this.#batch.push(block);
      this.#lastBlock = block;
      const seconds = this.#batch.length * block.channels[0].length / block.sampleRate;
      if (this.#state !== "playing" || seconds >= BATCH_SECONDS) {
        this.flush();
      }
    }
    /** @param {boolean} [evenIfEmpty] */
    flush(evenIfEmpty = false) {
      const blocks = this.#batch.splice(0).flatMap((block) => this.#encode(block));
      if (blocks.length > 0 || evenIfEmpty) {
        const name = this.#owner.getName();
        report({ type: "source", id: this.#id, name, state: this.#state, reason: this.#reason, blocks });
      }
    }
    /**
     * @param {Block} block
     * @returns {import('../protocol.js').EncodedBlock[]} Nothing, for the silence of a source that is not playing.
     */
    #encode({ channels, sampleRate, getTime }) {
      const time = getTime();
      const gain = this.#owner.getGain?.(time) ?? 1;
      const isSilent = gain === 0 || channels.every((samples) => samples.every((sample) => sample === 0));
      const frameCount = channels[0].length;
      const duration = frameCount / sampleRate;
      const gap = this.#unsentSeconds + this.#advance(time, duration);
      this.#unsentSeconds = isSilent && this.#state !== "playing" ? gap + duration : 0;
      if (this.#unsentSeconds > 0) {
        return [];
      }
      const heard = isSilent ? [] : channels.map((all) => gain === 1 ? all : all.map((sample) => gain * sample));
      return [{ time: TIME_ORIGIN + time, gap, sampleRate, frameCount, channels: heard.map(toBase64) }];
    }
    /**
     * @param {number} time
     * @param {number} duration
     * @returns {number} The gap before a block that was rendered at `time`.
     */
    #advance(time, duration) {
      const offset = time - this.#position;
      const last = this.#offsets.at(-1);
      const lateness = last ? offset - Math.max(...this.#offsets.map((recent) => recent.offset)) : 0;
      const hasStopped = last && this.#stoppedAt > last.position + last.offset - BURST_SECONDS / 4;
      const gap = lateness > (hasStopped ? LEAST_GAP_SECONDS : STALL_SECONDS) ? lateness : 0;
      if ((gap > 0 || !last) && this.#stoppedAt < time + BURST_SECONDS / 4) {
        this.#stoppedAt = -Infinity;
      }
      this.#offsets = this.#offsets.filter(({ position }) => position > this.#position - BURST_SECONDS);
      this.#offsets.push({ position: this.#position, offset });
      this.#position += duration;
      return gap;
    }
  };

  // web/playwright/page/taps.js
  var IS_FIREFOX = CSS.supports("-moz-appearance", "none");
  var HAS_TRACK_PROCESSOR = !IS_FIREFOX && "MediaStreamTrackProcessor" in globalThis;
  var MOST_TIMESTAMP_LEAD = 0.1;
  var BURST_SECONDS2 = 0.05;
  var CLOCK_READINGS = 50;
  var { connect: nativeConnect, disconnect: nativeDisconnect } = (
    /** @type {any} */
    AudioNode.prototype
  );
  var connect = (from, to, output = 0, input = 0) => nativeConnect.call(from, to, output, input);
  var disconnect = (from, ...args) => nativeDisconnect.apply(from, args);
  function tapTrack(track, onBlock) {
    const reader = new MediaStreamTrackProcessor({ track, maxBufferSize: 65535 }).readable.getReader();
    let lead = MOST_TIMESTAMP_LEAD;
    async function read() {
      for (let count = 0, next = await reader.read(); !next.done; count++, next = await reader.read()) {
        const data = next.value;
        const channels = Array.from({ length: data.numberOfChannels }, (_, planeIndex) => {
          const samples = new Float32Array(data.numberOfFrames);
          data.copyTo(samples, { planeIndex, format: "f32-planar" });
          return samples;
        });
        const [timestamp, readAt] = [data.timestamp / 1e6, now()];
        lead = count === 0 ? lead : Math.min(lead, readAt - timestamp);
        onBlock({ channels, sampleRate: data.sampleRate, getTime: () => Math.min(timestamp + lead, readAt) });
        data.close();
      }
    }
    read();
    return () => void reader.cancel();
  }
  function stampBlocks(context2, onBlock) {
    let offsets = [];
    context2.addEventListener("statechange", () => offsets = []);
    return (channels, endTime) => {
      const [readAt, readings] = [now(), offsets];
      readings.push(readAt - context2.currentTime);
      readings.splice(0, readings.length - CLOCK_READINGS);
      const getTime = () => Math.min(readAt, endTime + Math.min(...readings) + BURST_SECONDS2);
      onBlock({ channels, sampleRate: context2.sampleRate, getTime });
    };
  }
  function tapByTrack(node, onBlock) {
    const destination = (
      /** @type {AudioContext} */
      node.context.createMediaStreamDestination()
    );
    destination.channelCount = node.channelCount;
    connect(node, destination);
    tapTrack(destination.stream.getAudioTracks()[0], onBlock);
    return () => disconnect(node, destination);
  }
  function tapByScriptProcessor(node, onBlock) {
    const processor = node.context.createScriptProcessor(512, node.channelCount, 1);
    const stamp = stampBlocks(node.context, onBlock);
    processor.onaudioprocess = ({ inputBuffer, playbackTime }) => {
      const channels = Array.from(
        { length: inputBuffer.numberOfChannels },
        (_, channel) => inputBuffer.getChannelData(channel)
      );
      stamp(channels, playbackTime);
    };
    connect(node, processor);
    return () => disconnect(node, processor);
  }
  var modules = /* @__PURE__ */ new WeakMap();
  async function loadWorklet(context2) {
    if (!context2.audioWorklet) {
      throw new Error(
        "this browser needs an AudioWorklet for that. Serve the page from localhost or over https"
      );
    }
    const url = URL.createObjectURL(new Blob(['(()=>{var o=class extends AudioWorkletProcessor{#a=[];#t=0;#s=-1;#r=!1;#i;#e;constructor({processorOptions:s}){super(),this.#i=s,this.#e=this.#h(512),this.port.onmessage=()=>this.#r=!0}process([s,c]){let{delayFrames:n,firstFrame:i}=this.#i;if(this.#s<0){if(s.length===0)return!this.#r;this.#s=currentFrame,currentFrame-n>i&&this.port.postMessage("late")}s.forEach((t,a)=>this.#e[a].set(t,this.#t)),this.#t=(this.#t+128)%512,this.#t===0&&(this.#a.push({frame:currentFrame+128,channels:this.#e}),this.#e=this.#h(512));let r=currentFrame-n,[h,e]=[Math.max(r,i),Math.min(r+128,this.#s)];if(h<e){let t=this.#h(e-h);c.forEach((a,l)=>t[l].set(a.subarray(h-r,e-r))),this.port.postMessage({frame:e,channels:t})}return(e===this.#s||this.#s<=i)&&this.#a.splice(0).forEach(t=>this.port.postMessage(t)),!this.#r}#h(s){return Array.from({length:this.#i.channelCount},()=>new Float32Array(s))}};registerProcessor("sluice-audio-tap",o);})();\n'], { type: "text/javascript" }));
    try {
      await context2.audioWorklet.addModule(url);
    } catch {
      throw new Error(
        "the page's Content-Security-Policy refuses the recorder. Set Playwright's bypassCSP option"
      );
    } finally {
      URL.revokeObjectURL(url);
    }
  }
  function tapByWorklet(node, onBlock, onFailure) {
    const { context: context2, channelCount } = node;
    const { sampleRate } = context2;
    const delayTime = sampleRate % 2 === 0 ? 0.5 : 1;
    const [delayFrames, firstFrame] = [delayTime, context2.currentTime].map(
      (time) => Math.round(time * sampleRate)
    );
    const delayLine = new DelayNode(context2, { maxDelayTime: 2, delayTime });
    connect(node, delayLine);
    connect(delayLine, new AnalyserNode(context2));
    modules.set(context2, modules.get(context2) ?? loadWorklet(context2));
    const started = (
      /** @type {Promise<void>} */
      modules.get(context2).then(() => {
        const recorder = new AudioWorkletNode(context2, "sluice-audio-tap", {
          numberOfInputs: 2,
          numberOfOutputs: 0,
          processorOptions: { channelCount, delayFrames, firstFrame },
          channelCount,
          channelCountMode: "explicit"
        });
        const stamp = stampBlocks(context2, onBlock);
        recorder.port.onmessage = ({ data }) => {
          if (data === "late") {
            onFailure("the page was too busy for the recorder to start with it, so its first sound was missed");
            onFailure("");
          } else {
            stamp(data.channels, data.frame / sampleRate);
          }
        };
        connect(delayLine, recorder, 0, 1);
        connect(node, recorder);
        return recorder;
      })
    );
    started.catch((error) => context2.state === "closed" || onFailure(error.message));
    return () => {
      disconnect(node);
      started.then((recorder) => recorder.port.postMessage("stop")).catch(() => {
      });
    };
  }
  function tapNode(node, onBlock, onFailure) {
    const idleSource = new ConstantSourceNode(node.context);
    connect(idleSource, node);
    const tap = HAS_TRACK_PROCESSOR ? tapByTrack : IS_FIREFOX ? tapByScriptProcessor : tapByWorklet;
    const stop = tap(node, onBlock, onFailure);
    return () => {
      disconnect(idleSource);
      stop();
    };
  }

  // web/playwright/page/contexts.js
  var openContexts = /* @__PURE__ */ new Set();
  var taps = /* @__PURE__ */ new WeakMap();
  function mayStart(context2) {
    const policy = (
      /** @type {any} */
      navigator.getAutoplayPolicy?.(context2)
    );
    return policy ? policy === "allowed" : Boolean(navigator.userActivation?.hasBeenActive);
  }
  var ContextTap = class {
    #failure = "";
    /** @type {(() => void) | undefined} */
    #stop;
    #context;
    #source;
    /** @param {AudioContext} context */
    constructor(context2) {
      this.#context = context2;
      this.mix = new GainNode(context2, { channelCountMode: "explicit" });
      this.#source = new Source({
        getName: () => `an AudioContext at ${context2.sampleRate} Hz`,
        refresh: () => this.#refresh()
      });
      context2.addEventListener("statechange", () => this.#refresh());
      context2.addEventListener("sinkchange", () => this.mirrorDestination());
      this.mirrorDestination();
      this.expectStart();
    }
    mirrorDestination() {
      const { channelCount, channelInterpretation } = this.#context.destination;
      this.mix.channelInterpretation = channelInterpretation;
      this.mix.gain.value = /** @type {any} */
      this.#context.sinkId?.type === "none" ? 0 : 1;
      if (this.#stop && channelCount === this.mix.channelCount) {
        return;
      }
      this.#stop?.();
      this.mix.channelCount = channelCount || 2;
      this.#stop = tapNode(
        this.mix,
        (block) => this.#source.add(block),
        (reason) => {
          this.#failure = reason;
          this.#refresh();
        }
      );
    }
    /** A context can start while the main thread is blocked, before its state says so. The test must wait for that sound. */
    expectStart() {
      this.#refresh(this.#context.state === "suspended" && mayStart(this.#context));
    }
    #refresh(isStarting = false) {
      if (this.#context.state !== "running" && !isStarting) {
        this.#source.setState("idle");
      } else {
        this.#source.setState(this.#failure ? "unhearable" : "playing", this.#failure);
      }
    }
  };
  function hearContexts() {
    afterConstruct("AudioContext", (context2) => {
      openContexts.add(context2);
      context2.addEventListener("statechange", () => context2.state === "closed" && openContexts.delete(context2));
    });
    afterCall(AudioNode.prototype, "connect", (node, [target, output]) => {
      if (target === node.context.destination && openContexts.has(node.context)) {
        const tap = taps.get(target) ?? new ContextTap(node.context);
        taps.set(target, tap);
        connect(node, tap.mix, output);
      }
    });
    afterCall(AudioNode.prototype, "disconnect", (node, [target, ...ports]) => {
      const tap = taps.get(target);
      if (tap) {
        disconnect(node, tap.mix, ...ports);
      }
    });
    afterCall(AudioContext.prototype, "resume", (context2) => taps.get(context2?.destination)?.expectStart());
    for (const name of ["channelCount", "channelInterpretation"]) {
      afterSet(AudioNode.prototype, name, (node) => taps.get(node)?.mirrorDestination());
    }
  }

  // web/playwright/page/faults.js
  var { resume: nativeResume, suspend: nativeSuspend } = AudioContext.prototype;
  var stopped = /* @__PURE__ */ new Set();
  var isInterrupted = false;
  function blockMainThread(seconds) {
    for (const end = now() + seconds; now() < end; ) {
    }
  }
  async function suspend(asInterruption) {
    const running = [...openContexts].filter(({ state: state2 }) => state2 === "running");
    isInterrupted ||= asInterruption;
    running.forEach((context2) => stopped.add(context2));
    await Promise.allSettled(running.map((context2) => nativeSuspend.call(context2)));
    return running.length;
  }
  async function resume() {
    const contexts = [...stopped];
    stopped.clear();
    isInterrupted = false;
    await Promise.allSettled(contexts.map((context2) => nativeResume.call(context2)));
  }
  function prepareInterruptions() {
    interceptGetter(
      BaseAudioContext.prototype,
      "state",
      (context2, state2) => isInterrupted && state2 === "suspended" && stopped.has(context2) ? "interrupted" : state2
    );
    interceptMethod(AudioContext.prototype, "resume", (context2, _, callNative) => {
      if (!isInterrupted || context2.state === "closed") {
        return callNative();
      }
      if (!stopped.has(context2)) {
        stopped.add(context2);
        queueMicrotask(() => context2.dispatchEvent(new Event("statechange")));
      }
      return Promise.reject(new DOMException("The audio is interrupted.", "InvalidStateError"));
    });
    interceptMethod(AudioContext.prototype, "suspend", (context2, _, callNative) => {
      if (stopped.delete(context2) && isInterrupted) {
        queueMicrotask(() => context2.dispatchEvent(new Event("statechange")));
      }
      return callNative();
    });
  }

  // web/playwright/page/own-context.js
  var NativeAudioContext = AudioContext;
  var nativeResume2 = AudioContext.prototype.resume;
  var context;
  var getOwnContext = () => context ??= new NativeAudioContext(IS_FIREFOX ? {} : { sampleRate: MICROPHONE_RATE });
  var startOwnContext = () => nativeResume2.call(getOwnContext());

  // web/playwright/page/microphone-player.js
  var buses = /* @__PURE__ */ new Map();
  var playbacks = /* @__PURE__ */ new Set();
  function startVoice(playback, context2, isLate) {
    const control = new AbortController();
    const ended = context2.decodeAudioData(playback.file.slice(0)).then(
      (buffer) => new Promise((resolve) => {
        const source = new AudioBufferSourceNode(context2, { buffer });
        connect(source, getBus(context2));
        source.start(0, isLate ? getOwnContext().currentTime - playback.startTime : 0);
        source.onended = resolve;
        const stop = () => resolve(source.stop());
        control.signal.addEventListener("abort", stop);
        if (control.signal.aborted) {
          stop();
        }
      })
    );
    playback.voices.set(context2, { stop: () => control.abort(), ended });
  }
  function followState(context2) {
    for (const playback of playbacks) {
      playback.voices.get(context2)?.stop();
      if (context2.state === "running") {
        startVoice(playback, context2, true);
      }
    }
    if (context2.state === "closed") {
      buses.delete(context2);
    }
  }
  function getBus(context2) {
    let bus = buses.get(context2);
    if (!bus) {
      bus = new GainNode(context2);
      connect(new ConstantSourceNode(context2), bus);
      buses.set(context2, bus);
      if (context2 !== getOwnContext()) {
        context2.addEventListener("statechange", () => followState(context2));
        followState(context2);
      }
    }
    return bus;
  }
  async function play(file) {
    const playback = { file: fromBase64(file), startTime: getOwnContext().currentTime, voices: /* @__PURE__ */ new Map() };
    startOwnContext();
    for (const context2 of buses.keys()) {
      if (context2.state === "running" || context2 === getOwnContext()) {
        startVoice(playback, context2, false);
      }
    }
    playbacks.add(playback);
    await Promise.allSettled([...playback.voices.values()].map(({ ended }) => ended));
    await Promise.allSettled([...playback.voices.values()].map(({ ended }) => ended));
    playbacks.delete(playback);
  }
  function stopPlaying() {
    playbacks.forEach(({ voices }) => voices.forEach(({ stop }) => stop()));
    playbacks.clear();
  }

  // web/playwright/page/microphone.js
  var DEVICE = { deviceId: "default", groupId: "sluice-audio", label: "Sluice test microphone" };
  var CAPABILITIES = {
    deviceId: DEVICE.deviceId,
    groupId: DEVICE.groupId,
    channelCount: { min: 1, max: 2 },
    sampleRate: { min: MICROPHONE_RATE, max: MICROPHONE_RATE },
    autoGainControl: [true, false],
    echoCancellation: [true, false],
    noiseSuppression: [true, false]
  };
  var tracks = /* @__PURE__ */ new Map();
  var standIns = /* @__PURE__ */ new WeakMap();
  var valueOf = (constraint) => constraint?.exact ?? constraint?.ideal ?? constraint;
  var findLiveTracks = () => [...tracks.keys()].filter(({ readyState }) => readyState === "live");
  function adopt(track, facts) {
    if (!facts) {
      return;
    }
    tracks.set(track, { ...facts });
    if (IS_FIREFOX) {
      const value = (type, listener, options) => Reflect.apply(EventTarget.prototype.addEventListener, track, [type, listener, options, true]);
      Object.defineProperty(track, "addEventListener", { value, configurable: true, writable: true });
    }
  }
  async function openTrack(constraints) {
    const node = getOwnContext().createMediaStreamDestination();
    node.channelCount = valueOf(constraints.channelCount) === 2 ? 2 : 1;
    connect(getBus(node.context), node);
    const [track] = node.stream.getAudioTracks();
    adopt(track, { node, constraints });
    await report({ type: "microphone-opened" });
    startOwnContext();
    return track;
  }
  function endTracks() {
    for (const track of findLiveTracks()) {
      track.stop();
      track.dispatchEvent(new Event("ended"));
    }
    stopPlaying();
  }
  var isMicrophoneOpen = () => findLiveTracks().length > 0;
  function applyMute(track) {
    for (const node of standIns.get(track) ?? []) {
      node.gain.value = track.enabled && track.readyState === "live" ? 1 : 0;
    }
  }
  function standInFor(native) {
    const { context: context2, mediaStream } = native;
    const [track, ...others] = mediaStream.getAudioTracks();
    const channelCount = tracks.get(track)?.node.channelCount;
    if (!channelCount || others.length > 0) {
      return native;
    }
    const node = new GainNode(context2, { channelCount, channelCountMode: "explicit" });
    connect(getBus(context2), node);
    standIns.set(track, [...standIns.get(track) ?? [], node]);
    Object.defineProperties(node, {
      gain: { value: node.gain },
      mediaStream: { value: mediaStream },
      numberOfInputs: { value: 0 }
    });
    applyMute(track);
    return Object.setPrototypeOf(node, Object.getPrototypeOf(native));
  }
  function bypassStreams() {
    if (HAS_TRACK_PROCESSOR) {
      interceptMethod(
        AudioContext.prototype,
        "createMediaStreamSource",
        (_self, _args, callNative) => standInFor(callNative())
      );
      interceptConstructor("MediaStreamAudioSourceNode", standInFor);
      afterSet(MediaStreamTrack.prototype, "enabled", applyMute);
      afterCall(MediaStreamTrack.prototype, "stop", applyMute);
    }
  }
  function describeTracks() {
    afterCall(MediaStreamTrack.prototype, "clone", (track, _, clone) => adopt(clone, tracks.get(track)));
    afterCall(
      MediaStream.prototype,
      "clone",
      (stream, _, clone) => stream.getAudioTracks().forEach((track, index) => adopt(clone.getAudioTracks()[index], tracks.get(track)))
    );
    interceptGetter(
      MediaStreamTrack.prototype,
      "label",
      (track, label) => tracks.has(track) ? DEVICE.label : label
    );
    const methods = {
      getCapabilities: () => structuredClone(CAPABILITIES),
      getConstraints: ({ constraints }) => structuredClone(constraints),
      applyConstraints: async (facts, [constraints = {}]) => void (facts.constraints = constraints),
      // The processing that a page asks for is reported, but is not done.
      getSettings: ({ node, constraints }) => ({
        deviceId: DEVICE.deviceId,
        groupId: DEVICE.groupId,
        channelCount: node.channelCount,
        sampleRate: node.context.sampleRate,
        latency: 0.01,
        autoGainControl: valueOf(constraints.autoGainControl) !== false,
        echoCancellation: valueOf(constraints.echoCancellation) !== false,
        noiseSuppression: valueOf(constraints.noiseSuppression) !== false
      })
    };
    for (const [name, method] of Object.entries(methods)) {
      interceptMethod(
        MediaStreamTrack.prototype,
        name,
        (track, args, callNative) => tracks.has(track) ? method(tracks.get(track), args) : callNative()
      );
    }
  }

  // web/playwright/page/media-devices.js
  var state = { version: 0, isDenied: false, isUnplugged: false };
  var statuses = /* @__PURE__ */ new Set();
  function setMicrophoneState(next) {
    const previous = state;
    if (next.version <= previous.version) {
      return;
    }
    state = next;
    if (next.isDenied || next.isUnplugged) {
      endTracks();
    }
    if (next.isUnplugged !== previous.isUnplugged) {
      navigator.mediaDevices?.dispatchEvent(new Event("devicechange"));
    }
    if (next.isDenied !== previous.isDenied) {
      statuses.forEach((status) => status.dispatchEvent(new Event("change")));
    }
  }
  function describeDevice() {
    const facts = {
      ...state.isDenied ? { deviceId: "", groupId: "", label: "" } : DEVICE,
      kind: "audioinput"
    };
    const members = {
      ...facts,
      toJSON: () => ({ ...facts }),
      getCapabilities: () => structuredClone(CAPABILITIES)
    };
    return Object.create(
      (globalThis.InputDeviceInfo ?? MediaDeviceInfo).prototype,
      Object.fromEntries(Object.entries(members).map(([name, value]) => [name, { value }]))
    );
  }
  function checkRequest({ deviceId, channelCount }) {
    if (state.isUnplugged) {
      throw new DOMException("Requested device not found", "NotFoundError");
    }
    if (state.isDenied || /** @type {any} */
    document.featurePolicy?.allowsFeature("microphone") === false) {
      throw new DOMException("Permission denied", "NotAllowedError");
    }
    const isOtherDevice = deviceId?.exact && ![deviceId.exact].flat().includes(DEVICE.deviceId);
    if (isOtherDevice || (channelCount?.exact ?? channelCount?.min) > CAPABILITIES.channelCount.max) {
      const constraint = isOtherDevice ? "deviceId" : "channelCount";
      throw globalThis.OverconstrainedError ? new OverconstrainedError(constraint) : Object.assign(new DOMException("Constraints could not be satisfied", "OverconstrainedError"), {
        constraint
      });
    }
  }
  function replaceMicrophone() {
    describeTracks();
    bypassStreams();
    const devices = globalThis.MediaDevices?.prototype;
    interceptMethod(devices, "getUserMedia", async (_, [request], callNative) => {
      if (!request?.audio) {
        return callNative();
      }
      const constraints = typeof request.audio === "object" ? request.audio : {};
      checkRequest(constraints);
      const stream = request.video ? await callNative([{ ...request, audio: false }]) : new MediaStream();
      stream.addTrack(await openTrack(constraints));
      return stream;
    });
    for (const name of ["getUserMedia", "webkitGetUserMedia", "mozGetUserMedia"]) {
      interceptMethod(Navigator.prototype, name, (_, [request, onStream, onError]) => {
        navigator.mediaDevices.getUserMedia(request).then(onStream, onError);
      });
    }
    interceptMethod(devices, "enumerateDevices", async (_self, _args, callNative) => {
      const others = (
        /** @type {MediaDeviceInfo[]} */
        (await callNative()).filter(
          ({ kind }) => kind !== "audioinput"
        )
      );
      return state.isUnplugged ? others : [describeDevice(), ...others];
    });
    afterCall(globalThis.Permissions?.prototype, "query", (_, [descriptor], answer) => {
      if (descriptor?.name === "microphone") {
        answer.then(statuses.add.bind(statuses), () => {
        });
      }
    });
    if (globalThis.PermissionStatus) {
      interceptGetter(
        PermissionStatus.prototype,
        "state",
        (status, nativeState) => statuses.has(status) ? state.isDenied ? "denied" : "granted" : nativeState
      );
    }
  }

  // web/playwright/page/commands.js
  function flush() {
    for (const source of [...activeSources]) {
      source.refresh();
      source.flush();
    }
    return documentId;
  }
  async function decode(file) {
    const buffer = await new OfflineAudioContext(1, 1, MICROPHONE_RATE).decodeAudioData(fromBase64(file));
    return Array.from(
      { length: buffer.numberOfChannels },
      (_, channel) => toBase64(buffer.getChannelData(channel))
    );
  }
  async function findDevice() {
    if (IS_FIREFOX && /** @type {any} */
    navigator.getAutoplayPolicy?.("audiocontext") !== "disallowed") {
      const context2 = new AudioContext();
      await context2.resume();
      await context2.close();
    }
  }
  var commands = {
    blockMainThread,
    decode,
    findDevice,
    flush,
    getTime: () => TIME_ORIGIN + now(),
    isMicrophoneOpen,
    play,
    resume,
    setMicrophoneState,
    stopPlaying,
    suspend
  };

  // web/playwright/page/element-capture.js
  var nativeCaptureStream = (
    /** @type {any} */
    HTMLMediaElement.prototype.captureStream
  );
  var UNSUPPORTED = "this browser has no captureStream(). Test media elements in Chromium or Firefox";
  var PROTECTED = "its media is protected by DRM. Test with media that is not encrypted";
  var CROSS_ORIGIN = "its media comes from another origin without CORS. Give the element a crossorigin attribute and the media an Access-Control-Allow-Origin header, or serve the media from the page's own origin";
  function isIsolated(track) {
    try {
      const recorder = new MediaRecorder(new MediaStream([track]));
      recorder.start();
      recorder.stop();
      return false;
    } catch (error) {
      return (
        /** @type {Error} */
        error.name === "SecurityError"
      );
    }
  }
  var ElementCapture = class {
    /** @type {MediaStreamTrack | undefined} The element's sound, before its volume and mute. */
    track;
    /** Why the element cannot be heard. */
    failure = "";
    /** @type {MediaStream | undefined} */
    #capture;
    #isShared = false;
    /** @type {Map<MediaStreamTrack, MediaStreamTrack>} None is let go: in Chromium, the end of one silences them all. */
    #clones = /* @__PURE__ */ new Map();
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
      for (const type of ["emptied", "loadeddata"]) {
        element.addEventListener(type, () => {
          this.#hasData = type === "loadeddata";
          this.#isIsolated = void 0;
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
      this.failure = "";
      if (element.srcObject instanceof MediaStream) {
        this.track = this.#findLiveTrack(element.srcObject);
      } else if (element.readyState < element.HAVE_METADATA) {
        this.track = void 0;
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
      stream.addEventListener("addtrack", this.#onChange);
      const track = stream.getAudioTracks().findLast(({ readyState }) => readyState === "live");
      ["ended", "mute", "unmute"].forEach((type) => track?.addEventListener(type, this.#onChange));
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
        this.failure = captured && this.#hasData && (this.#isIsolated ??= isIsolated(captured)) ? CROSS_ORIGIN : "";
        return;
      }
      if (captured) {
        this.track = this.#clones.get(captured) ?? captured.clone();
        this.#clones.set(captured, this.track);
      }
      const isRefused = !captured && capture.getAudioTracks().length > 0 && this.track?.readyState !== "live";
      this.failure = this.#hasData && isRefused ? CROSS_ORIGIN : "";
    }
  };

  // web/playwright/page/element-tap.js
  var STOP_EVENTS = ["emptied", "ended", "pause", "seeking", "waiting"];
  var OTHER_EVENTS = [
    "loadeddata",
    "loadedmetadata",
    "play",
    "playing",
    "ratechange",
    "seeked",
    "timeupdate"
  ];
  var REMEMBERED_GAINS = 1e3;
  var mayHaveAudio = ({ localName, mozHasAudio, webkitAudioDecodedByteCount, audioTracks }) => localName === "audio" || Boolean(mozHasAudio ?? audioTracks?.length ?? webkitAudioDecodedByteCount ?? true);
  var ElementTap = class {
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
      element.addEventListener("ended", (event) => this.holdEnd(event), true);
      for (const type of STOP_EVENTS) {
        element.addEventListener(type, () => this.#taps.at(-1)?.source.markStop());
      }
      for (const type of [...STOP_EVENTS, ...OTHER_EVENTS, "volumechange"]) {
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
        this.#element.dispatchEvent(new Event("ended"));
      }
    }
    refresh() {
      const element = this.#element;
      const isLive = element.srcObject instanceof MediaStream;
      const isPaused = element.paused || element.ended || element.playbackRate === 0;
      const gain = element.muted || this.#isRoutedToContext || isPaused && isLive ? 0 : element.volume;
      if (gain !== this.#gains.at(-1)?.gain) {
        this.#gains = [...this.#gains.slice(1 - REMEMBERED_GAINS), { time: now(), gain }];
      }
      if (!this.#isRoutedToContext) {
        this.#capture.update();
      }
      const { track } = this.#capture;
      if (track && !this.#taps.some((tap) => tap.track === track)) {
        this.#taps.splice(0, this.#taps.length - 1).forEach(({ stop }) => stop());
        this.#taps.push(
          HAS_TRACK_PROCESSOR ? this.#tapDirectly(track, isLive) : this.#tapThroughContext(track)
        );
      }
      const isSounding = gain > 0 && !isPaused && element.readyState >= element.HAVE_FUTURE_DATA;
      const failure = this.#capture.failure || this.#taps.at(-1)?.failure;
      if (isSounding && failure && mayHaveAudio(element)) {
        this.#unhearable.setState("unhearable", failure);
      } else {
        this.#unhearable.setState("idle");
      }
      for (const tap of this.#taps) {
        const isCurrent = tap.track === track && !failure;
        const isPlaying = isCurrent && isSounding && (isLive ? !tap.track.muted : mayHaveAudio(element));
        tap.source.setState(isPlaying ? "playing" : "idle");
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
        return `the <${localName}> that plays ${currentSrc.slice(0, 200) || "a MediaStream"}`;
      };
      return new Source({
        getName,
        getGain,
        isContinuous: !HAS_TRACK_PROCESSOR,
        refresh: () => this.refresh()
      });
    }
    /**
     * @param {MediaStreamTrack} track
     * @param {boolean} isLive A live track flows on after the element has let go of it.
     * @returns {TrackTap}
     */
    #tapDirectly(track, isLive) {
      const source = this.#createSource(
        (time) => isLive && track !== this.#capture.track ? 0 : (this.#gains.findLast((change) => change.time <= time) ?? this.#gains[0]).gain
      );
      return { track, source, stop: tapTrack(track, (block) => source.add(block)) };
    }
    /**
     * @param {MediaStreamTrack} track
     * @returns {TrackTap}
     */
    #tapThroughContext(track) {
      const context2 = getOwnContext();
      const input = context2.createMediaStreamSource(new MediaStream([track]));
      const volume = new GainNode(context2, { channelCountMode: "explicit" });
      const source = this.#createSource();
      connect(input, volume);
      const stopTap = tapNode(
        volume,
        (block) => source.add(block),
        (reason) => {
          tap.failure = reason;
          this.refresh();
        }
      );
      const stop = () => {
        disconnect(input);
        stopTap();
      };
      const tap = { track, source, volume, stop };
      return tap;
    }
  };

  // web/playwright/page/elements.js
  var TAP = /* @__PURE__ */ Symbol.for("sluice-audio/playwright element");
  function tapOf(element) {
    if (!element[TAP]) {
      Object.defineProperty(element, TAP, { value: new ElementTap(element) });
    }
    return element[TAP];
  }
  function notice(target) {
    if (target?.localName === "audio" || target?.localName === "video") {
      tapOf(target).refresh();
    }
  }
  var noticeTarget = ({ target }) => notice(target);
  var holdEnd = (event) => (
    /** @type {any} */
    event.target[TAP]?.holdEnd(event)
  );
  function watchTree(root) {
    root.addEventListener("loadstart", noticeTarget, true);
    root.addEventListener("play", noticeTarget, true);
    root.addEventListener("ended", holdEnd, true);
  }
  function searchTree(root) {
    for (const element of root.querySelectorAll("*")) {
      notice(element);
      if (element.shadowRoot) {
        watchTree(element.shadowRoot);
        searchTree(element.shadowRoot);
      }
    }
  }
  function hearElements() {
    const watchDocument = () => {
      watchTree(window);
      searchTree(document);
      addEventListener("DOMContentLoaded", watchDocument);
    };
    watchDocument();
    new MutationObserver(watchDocument).observe(document, { childList: true });
    afterCall(Element.prototype, "attachShadow", (_element, _args, root) => watchTree(root));
    afterConstruct("Audio", notice);
    afterCall(HTMLMediaElement.prototype, "play", notice);
    afterCall(HTMLMediaElement.prototype, "load", notice);
    for (const name of ["autoplay", "muted", "src", "srcObject", "volume"]) {
      afterSet(HTMLMediaElement.prototype, name, notice);
    }
    afterCall(Element.prototype, "setAttribute", (element, [name]) => name === "autoplay" && notice(element));
    afterCall(
      HTMLMediaElement.prototype,
      "captureStream",
      (element, _, capture) => tapOf(element).shareCapture(capture)
    );
    afterCall(
      AudioContext.prototype,
      "createMediaElementSource",
      (_, [element]) => tapOf(element).routeToContext()
    );
    afterConstruct("MediaElementAudioSourceNode", (node) => tapOf(node.mediaElement).routeToContext());
  }

  // web/playwright/page/speech.js
  var REASON = "the system speaks it, outside the page. Replace speechSynthesis.speak() in an init script";
  function watchSpeech() {
    const source = new Source({ getName: () => "speechSynthesis", refresh() {
    } });
    afterCall(globalThis.SpeechSynthesis?.prototype, "speak", (synthesis, [utterance]) => {
      if (utterance.text && utterance.volume > 0) {
        source.setState("unhearable", REASON);
        for (const type of ["end", "error"]) {
          utterance.addEventListener(type, () => synthesis.pending || source.setState("idle"));
        }
      }
    });
    afterCall(globalThis.SpeechSynthesis?.prototype, "cancel", () => source.setState("idle"));
  }

  // web/playwright/page/index.js
  var LEAVING_EVENT = navigator.vendor === "Google Inc." ? "pageswap" : "pagehide";
  if (!(Symbol.for(COMMANDS) in globalThis)) {
    Object.defineProperty(globalThis, Symbol.for(COMMANDS), { value: commands });
    hearContexts();
    hearElements();
    watchSpeech();
    replaceMicrophone();
    prepareInterruptions();
    addEventListener(LEAVING_EVENT, () => {
      commands.flush();
      report({ type: "pagehide" });
    });
  }
})();
