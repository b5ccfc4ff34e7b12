/* Emscripten's own SDL audio, playing mono from a ring that the page fills. */
#include <SDL/SDL.h>
#include <emscripten/em_macros.h>

static int16_t ring[UINT16_MAX + 1];
static uint16_t written;
static uint16_t taken;

static void fill(void *context, Uint8 *bytes, int size) {
  (void)context;
  for (int frame = 0; frame < size / 2; frame++) {
    ((int16_t *)bytes)[frame] = (int16_t)(taken == written ? 0 : ring[taken++]);
  }
}

/* Returns: the rate that SDL has chosen, or 0. */
EMSCRIPTEN_KEEPALIVE int start(int rate) {
  SDL_AudioSpec wanted = {
      .freq = rate, .format = AUDIO_S16LSB, .channels = 1, .samples = 1024, .callback = fill};
  SDL_AudioSpec obtained = {0};
  SDL_OpenAudio(&wanted, &obtained);
  SDL_PauseAudio(0);
  return obtained.freq;
}

EMSCRIPTEN_KEEPALIVE void put(int16_t sample) {
  ring[written++] = sample;
}
