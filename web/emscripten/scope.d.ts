// What is in scope in library.js, once it has been put together and Emscripten runs it.

declare function mergeInto(library: object, additions: object): void;
declare const LibraryManager: { library: object };
declare const wasmModule: WebAssembly.Module;
declare const wasmMemory: WebAssembly.Memory;
declare const dynCall: import('./links.js').Program['call'];
declare const Module: { sluiceWorkletUrl?: string };

declare const sluiceState: { host?: ReturnType<typeof connect> };
declare function sluiceHost(link: number): ReturnType<typeof connect>;
declare const connect: typeof import('./connect.js').connect;
declare const makeTransport: typeof import('./threaded.js').makeTransport;
