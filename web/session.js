// Tells the system what kind of sound this is, where the browser has an audio session. That decides whether the ringer
// switch mutes it, and what it does to other programs' sound.

/** In the order of `sluice_need` in src/device/device.h. */
export const SESSION_TYPES = [
  'auto',
  'ambient',
  'transient',
  'transient-solo',
  'playback',
  'play-and-record',
];

export const Need = { NONE: 0, AMBIENT: 1, PLAY_AND_RECORD: 5 };

let ownType = SESSION_TYPES[Need.NONE];

/** @param {number} need It is ignored while the page has set a type of its own. */
export function setSessionType(need) {
  const session = /** @type {{ audioSession?: { type: string } }} */ (
    typeof navigator === 'undefined' ? {} : navigator
  ).audioSession;
  if (session && [ownType, SESSION_TYPES[Need.NONE]].includes(session.type)) {
    session.type = ownType = SESSION_TYPES[need];
  }
}
