// What is in scope in library.js, once it has been put together and Emscripten runs it.

declare function mergeInto(library: object, additions: object): void;
declare const LibraryManager: { library: object };
declare const wasmModule: WebAssembly.Module;
declare const wasmMemory: WebAssembly.Memory;
declare const dynCall: import('./links.js').Program['call'];
declare const Module: { sluiceWorkletUrl?: string; asm?: Record<string, unknown> };
declare const asmLibraryArg: Record<string, unknown>;
declare const wasmImports: Record<string, unknown> | undefined;
declare const wasmExports: Record<string, unknown> | undefined;
declare const ___set_stack_limits: unknown;
declare const EXITSTATUS: number | undefined;
declare function stackSave(): number;
declare function stackRestore(stackPointer: number): void;
declare function runtimeKeepalivePush(): void;
declare function runtimeKeepalivePop(): void;
declare function callUserCallback(callback: () => void): void;
declare function safeSetTimeout(callback: () => void, delayMs: number): void;

declare const sluiceState: {
  host?: ReturnType<typeof connect>;
  program: import('./links.js').Program;
  keepsAlive?: boolean;
  exitTimer?: number;
};
declare const sluiceCall: typeof dynCall;
declare function sluiceKeepAlive(hasStreams: boolean): void;
declare function sluiceHost(link: number): ReturnType<typeof connect>;
declare const connect: typeof import('./connect.js').connect;
declare const makeTransport: typeof import('./threaded.js').makeTransport;
