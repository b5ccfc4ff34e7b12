// Finds every audio and video element before it plays: in the document, in shadow trees, and outside both.

import { ElementTap } from './element-tap.js';
import { afterCall, afterConstruct, afterSet } from './intercept.js';

/** An element can move to another frame's document, so each frame's kit must be able to see that it has a tap. */
const TAP = Symbol.for('sluice-audio/playwright element');

/**
 * @param {any} element
 * @returns {ElementTap}
 */
function tapOf(element) {
  if (!element[TAP]) {
    Object.defineProperty(element, TAP, { value: new ElementTap(element) });
  }
  return element[TAP];
}

/** @param {any} target */
function notice(target) {
  if (target?.localName === 'audio' || target?.localName === 'video') {
    tapOf(target).refresh();
  }
}

/** @param {Event} event */
const noticeTarget = ({ target }) => notice(target);

/** @param {Event} event The root hears it first, so that no listener of the page's gets it twice. */
const holdEnd = (event) => /** @type {any} */ (event.target)[TAP]?.holdEnd(event);

/**
 * Media events neither bubble nor leave a shadow tree, but the root of a tree can capture them.
 *
 * @param {Window | ShadowRoot} root
 */
function watchTree(root) {
  root.addEventListener('loadstart', noticeTarget, true);
  root.addEventListener('play', noticeTarget, true);
  root.addEventListener('ended', holdEnd, true);
}

/**
 * A shadow tree that is declared in the HTML is made with no call that could be watched.
 *
 * @param {Document | ShadowRoot} root
 */
function searchTree(root) {
  for (const element of root.querySelectorAll('*')) {
    notice(element);
    if (element.shadowRoot) {
      watchTree(element.shadowRoot);
      searchTree(element.shadowRoot);
    }
  }
}

export function hearElements() {
  // The listeners are on the window, since a frame keeps that when its first document takes the place of the blank one.
  const watchDocument = () => {
    watchTree(window);
    searchTree(document);
    addEventListener('DOMContentLoaded', watchDocument);
  };
  watchDocument();
  // document.open(), which page.setContent() calls, removes every listener.
  new MutationObserver(watchDocument).observe(document, { childList: true });
  afterCall(Element.prototype, 'attachShadow', (_element, _args, root) => watchTree(root));

  afterConstruct('Audio', notice);
  afterCall(HTMLMediaElement.prototype, 'play', notice);
  afterCall(HTMLMediaElement.prototype, 'load', notice);
  for (const name of ['autoplay', 'muted', 'src', 'srcObject', 'volume']) {
    afterSet(HTMLMediaElement.prototype, name, notice);
  }
  afterCall(Element.prototype, 'setAttribute', (element, [name]) => name === 'autoplay' && notice(element));

  afterCall(HTMLMediaElement.prototype, 'captureStream', (element, _, capture) =>
    tapOf(element).shareCapture(capture),
  );
  afterCall(AudioContext.prototype, 'createMediaElementSource', (_, [element]) =>
    tapOf(element).routeToContext(),
  );
  afterConstruct('MediaElementAudioSourceNode', (node) => tapOf(node.mediaElement).routeToContext());
}
