// What Emscripten makes of player.c. Pointers and booleans are numbers.

interface Player {
  wasmMemory: WebAssembly.Memory;
  UTF8ToString(pointer: number): string;
  _player_load(channelCount: number, sampleRate: number, frameCount: number): number;
  _player_seek(frame: number): number;
  _player_refusal(): number;
  _player_set_playing(playing: number): void;
  _player_position(): number;
  _player_device(): number;
}

export default function createPlayer(): Promise<Player>;
