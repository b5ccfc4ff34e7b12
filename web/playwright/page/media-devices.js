// Puts the kit's microphone in place of the machine's, in getUserMedia(), the list of devices and the permissions.
// Cameras and speakers are left to the browser.

import { afterCall, interceptGetter, interceptMethod } from './intercept.js';
import { bypassStreams, CAPABILITIES, describeTracks, DEVICE, endTracks, openTrack } from './microphone.js';

/** @type {import('../protocol.js').MicrophoneState} */
let state = { version: 0, isDenied: false, isUnplugged: false };

/** @type {Set<PermissionStatus>} */
const statuses = new Set();

/** @param {import('../protocol.js').MicrophoneState} next */
export function setMicrophoneState(next) {
  const previous = state;
  if (next.version <= previous.version) {
    return;
  }
  state = next;
  if (next.isDenied || next.isUnplugged) {
    endTracks();
  }
  if (next.isUnplugged !== previous.isUnplugged) {
    navigator.mediaDevices?.dispatchEvent(new Event('devicechange'));
  }
  if (next.isDenied !== previous.isDenied) {
    statuses.forEach((status) => status.dispatchEvent(new Event('change')));
  }
}

/** A page that is denied the microphone learns only that there is one. */
function describeDevice() {
  const facts = {
    ...(state.isDenied ? { deviceId: '', groupId: '', label: '' } : DEVICE),
    kind: 'audioinput',
  };
  const members = {
    ...facts,
    toJSON: () => ({ ...facts }),
    getCapabilities: () => structuredClone(CAPABILITIES),
  };
  return Object.create(
    (globalThis.InputDeviceInfo ?? MediaDeviceInfo).prototype,
    Object.fromEntries(Object.entries(members).map(([name, value]) => [name, { value }])),
  );
}

/**
 * Throws what a browser would if the microphone cannot be had.
 *
 * @param {any} constraints
 */
function checkRequest({ deviceId, channelCount }) {
  if (state.isUnplugged) {
    throw new DOMException('Requested device not found', 'NotFoundError');
  }
  if (state.isDenied || /** @type {any} */ (document).featurePolicy?.allowsFeature('microphone') === false) {
    throw new DOMException('Permission denied', 'NotAllowedError');
  }
  const isOtherDevice = deviceId?.exact && ![deviceId.exact].flat().includes(DEVICE.deviceId);
  if (isOtherDevice || (channelCount?.exact ?? channelCount?.min) > CAPABILITIES.channelCount.max) {
    const constraint = isOtherDevice ? 'deviceId' : 'channelCount';
    throw globalThis.OverconstrainedError
      ? new OverconstrainedError(constraint)
      : Object.assign(new DOMException('Constraints could not be satisfied', 'OverconstrainedError'), {
          constraint,
        });
  }
}

export function replaceMicrophone() {
  describeTracks();
  bypassStreams();
  const devices = globalThis.MediaDevices?.prototype;
  interceptMethod(devices, 'getUserMedia', async (_, [request], callNative) => {
    if (!request?.audio) {
      return callNative();
    }
    const constraints = typeof request.audio === 'object' ? request.audio : {};
    checkRequest(constraints);
    const stream = request.video ? await callNative([{ ...request, audio: false }]) : new MediaStream();
    stream.addTrack(await openTrack(constraints));
    return stream;
  });
  for (const name of ['getUserMedia', 'webkitGetUserMedia', 'mozGetUserMedia']) {
    interceptMethod(Navigator.prototype, name, (_, [request, onStream, onError]) => {
      navigator.mediaDevices.getUserMedia(request).then(onStream, onError);
    });
  }
  interceptMethod(devices, 'enumerateDevices', async (_self, _args, callNative) => {
    const others = /** @type {MediaDeviceInfo[]} */ (await callNative()).filter(
      ({ kind }) => kind !== 'audioinput',
    );
    return state.isUnplugged ? others : [describeDevice(), ...others];
  });

  afterCall(globalThis.Permissions?.prototype, 'query', (_, [descriptor], answer) => {
    if (descriptor?.name === 'microphone') {
      answer.then(statuses.add.bind(statuses), () => {});
    }
  });
  if (globalThis.PermissionStatus) {
    interceptGetter(PermissionStatus.prototype, 'state', (status, nativeState) =>
      statuses.has(status) ? (state.isDenied ? 'denied' : 'granted') : nativeState,
    );
  }
}
