// Plays a second of the counter after half a second of silence, in as many channels as the platform offers.
// Its main() is the player's thread. The argument makes the ring that many times as long.
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "player.h"

int main(int argc, char **argv) {
  SINK_STATICS_CLASS::Initialize();
  const int channels = SbAudioSinkGetMaxChannels();
  Player player(channels, kRate, argc > 1 ? std::atoi(argv[1]) : 1);
  if (!player.Seek(-kRate / 2)) {
    return EXIT_FAILURE;
  }
  player.SetPaused(false);
  while (player.progress().position < kRate && player.progress().errors.empty()) {
    player.Decode();
    usleep(5000);
  }
  const Player::Progress end = player.progress();
  std::printf("%d channels, ended at %d, errors [%s]\n", channels, end.position, end.errors.c_str());
}
