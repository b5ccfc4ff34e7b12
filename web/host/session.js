// Sets the type of the page's audio session, where the browser has one. The type decides whether the ringer switch mutes
// the sound, and what happens to other programs' sound. Any type but `auto` and `play-and-record` also ends the page's
// microphones and makes getUserMedia() reject, so no default asks for one.

/** In the order of `sluice_session_type` in src/device/device.h, and then the type for an open microphone. */
export const SESSION_NAMES = [
  'auto',
  'auto',
  'ambient',
  'transient',
  'transient-solo',
  'playback',
  'play-and-record',
  'play-and-record',
];

export const SessionType = { NONE: 0, AUTO: 1, MICROPHONE: 7 };

/** A page can hold several C programs and copies of the package. They share one record, kept on the session itself. */
const SESSION_RECORD = Symbol.for('sluice.audioSession');

/**
 * @typedef {object} SessionRecord
 * @property {Map<object, number>} requests The session type that each host requests.
 * @property {string} appliedType The type as Sluice last left it.
 * @property {string} pageType The type that the page last set.
 */

/**
 * The highest type that any host requests is applied. A type that the page has set itself stays, except while a
 * microphone is open.
 *
 * @param {object} host
 * @param {number} sessionType
 */
export function requestSessionType(host, sessionType) {
  const session = /** @type {{ audioSession?: { type: string, [SESSION_RECORD]?: SessionRecord } }} */ (
    typeof navigator === 'undefined' ? {} : navigator
  ).audioSession;
  if (!session) {
    return;
  }
  const record = session[SESSION_RECORD] || { requests: new Map(), appliedType: 'auto', pageType: 'auto' };
  session[SESSION_RECORD] = record;
  if (sessionType === SessionType.NONE) {
    record.requests.delete(host);
  } else {
    record.requests.set(host, sessionType);
  }
  if (session.type !== record.appliedType) {
    record.pageType = session.type;
  }
  const greatest = Math.max(SessionType.NONE, ...record.requests.values());
  const isOurs = record.pageType === 'auto' || greatest === SessionType.MICROPHONE;
  record.appliedType = isOurs ? SESSION_NAMES[greatest] : record.pageType;
  if (session.type !== record.appliedType) {
    session.type = record.appliedType;
  }
}
