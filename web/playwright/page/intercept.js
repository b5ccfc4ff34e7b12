// Watches the page's calls to the browser. A Proxy keeps each function's name, length and native toString(), so feature
// detection finds what it would find without the kit.

/**
 * Does nothing if the browser lacks the method.
 *
 * @param {any} object
 * @param {string} name
 * @param {(self: any, args: any[], callNative: (args?: any[]) => any) => any} handler
 */
export function interceptMethod(object, name, handler) {
  if (object?.[name]) {
    object[name] = new Proxy(object[name], {
      apply: (native, self, args) =>
        handler(self, args, (others = args) => Reflect.apply(native, self, others)),
    });
  }
}

/**
 * @param {any} object
 * @param {string} name
 * @param {(self: any, args: any[], result: any) => void} listener It is not called if the method throws.
 */
export function afterCall(object, name, listener) {
  interceptMethod(object, name, (self, args, callNative) => {
    const result = callNative();
    listener(self, args, result);
    return result;
  });
}

/**
 * @param {object} prototype
 * @param {string} name
 * @param {(self: any) => void} listener
 */
export function afterSet(prototype, name, listener) {
  const descriptor = Object.getOwnPropertyDescriptor(prototype, name);
  if (descriptor) {
    afterCall(descriptor, 'set', listener);
    Object.defineProperty(prototype, name, descriptor);
  }
}

/**
 * @param {object} prototype
 * @param {string} name
 * @param {(self: any, nativeValue: any) => any} replace
 */
export function interceptGetter(prototype, name, replace) {
  const descriptor = Object.getOwnPropertyDescriptor(prototype, name);
  if (descriptor) {
    interceptMethod(descriptor, 'get', (self, _, callNative) => replace(self, callNative()));
    Object.defineProperty(prototype, name, descriptor);
  }
}

/**
 * @param {string} name A global class.
 * @param {(instance: any) => object} replace Gives what the page gets in place of a new instance.
 */
export function interceptConstructor(name, replace) {
  const scope = /** @type {any} */ (globalThis);
  const native = scope[name];
  if (!native) {
    return;
  }
  scope[name] = new Proxy(native, {
    construct: (_, args, subclass) => replace(Reflect.construct(native, args, subclass)),
  });
  if (native.prototype.constructor === native) {
    native.prototype.constructor = scope[name];
  }
}

/**
 * @param {string} name A global class.
 * @param {(instance: any) => void} listener
 */
export function afterConstruct(name, listener) {
  interceptConstructor(name, (instance) => {
    listener(instance);
    return instance;
  });
}
