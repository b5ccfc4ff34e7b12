// A client that treats its sink as Cobalt's media player does. Its track is the counter, which is inverted in
// the odd channels.
#ifndef TESTS_COBALT_PLAYER_H
#define TESTS_COBALT_PLAYER_H

#include <algorithm>
#include <mutex>
#include <vector>

#include "starboard/shared/starboard/audio_sink/audio_sink_internal.h"

constexpr int kRate = 48000;

// Frames before 0 are silent.
inline float CounterAt(int frame, int channel) {
  return frame < 0 ? 0 : static_cast<float>(1 + frame % 32749) / (channel % 2 == 0 ? 32768.0F : -32768.0F);
}

class Player {
public:
  struct Progress {
    int position = 0; // The first frame of the track that has not been reported consumed.
    int64_t consumed_at_us = 0;
    std::string errors;
    bool capability_changed = false;
  };

  // The track ends at frame `end`. The ring is `ring_scale` times as long as the real player's.
  Player(int channels, int end, int ring_scale = 1) : channels_(channels), end_(end) {
    const int minimum = SbAudioSinkGetMinBufferSizeInFrames(channels, kSbMediaAudioSampleTypeFloat32, kRate);
    capacity_ = ring_scale * ((minimum * 14 / 10 + 1024 + 255) / 256 * 256);
    ring_.resize(static_cast<size_t>(capacity_) * static_cast<size_t>(channels));
  }

  ~Player() {
    SbAudioSinkDestroy(sink_);
  }

  // Makes a new sink over the same memory, paused and empty. Returns whether it is valid.
  bool Seek(int frame, double volume = 1) {
    SbAudioSinkDestroy(sink_);
    start_ = written_ = progress_.position = frame; // No lock is held, since no callback may be running.
    is_paused_ = true;
    void *buffers[] = {ring_.data()};
    sink_ = SINK_STATICS_CLASS::GetPrimaryType()->Create(
        channels_, kRate, kSbMediaAudioSampleTypeFloat32,
        IF_STORAGE(kSbMediaAudioFrameStorageTypeInterleaved, ) buffers, capacity_, UpdateStatus,
        [this](int frames, int64_t at_us, void * /*context*/) { Consume(frames, at_us); }, OnError, this);
    if (sink_ != kSbAudioSinkInvalid) {
      sink_->SetPlaybackRate(1);
      sink_->SetVolume(volume);
    }
    return SbAudioSinkIsValid(sink_);
  }

  // Fills the ring from the track.
  void Decode() {
    const std::lock_guard lock(mutex_);
    for (; written_ < std::min(end_, progress_.position + capacity_); written_++) {
      for (int channel = 0; channel < channels_; channel++) {
        FrameAt(written_)[channel] = CounterAt(written_, channel);
      }
    }
  }

  void SetPaused(bool is_paused) {
    const std::lock_guard lock(mutex_);
    is_paused_ = is_paused;
  }

  Progress progress() {
    const std::lock_guard lock(mutex_);
    return progress_;
  }

  SbAudioSink sink() const {
    return sink_;
  }

private:
  float *FrameAt(int frame) {
    return &ring_[static_cast<size_t>((frame - start_) % capacity_) * static_cast<size_t>(channels_)];
  }

  static void UpdateStatus(int *fill, int *offset, bool *is_playing, bool *has_ended, void *context) {
    Player &player = *static_cast<Player *>(context);
    const std::lock_guard lock(player.mutex_);
    const int position = player.progress_.position;
    *has_ended = player.written_ == player.end_;
    *is_playing = !player.is_paused_ && (*has_ended || player.written_ - position >= 1024);
    *fill = !*is_playing ? 0 : *has_ended ? player.capacity_ : player.written_ - position;
    *offset = *is_playing ? (position - player.start_) % player.capacity_ : 0;
    for (int frame = player.written_; frame < position + *fill; frame++) {
      std::fill_n(player.FrameAt(frame), player.channels_, 0.0F);
    }
  }

  void Consume(int frames, int64_t at_us) {
    const std::lock_guard lock(mutex_);
    const int end = std::min(written_, progress_.position + frames);
    for (; progress_.position < end; progress_.position++) {
      std::fill_n(FrameAt(progress_.position), channels_, 0.0F); // So that a late read is heard.
    }
    progress_.consumed_at_us = at_us;
  }

  static void OnError(bool capability_changed, const std::string &message, void *context) {
    Player &player = *static_cast<Player *>(context);
    const std::lock_guard lock(player.mutex_);
    player.progress_.errors += message;
    player.progress_.capability_changed = capability_changed;
  }

  const int channels_;
  const int end_;
  int capacity_;
  std::vector<float> ring_;
  SbAudioSink sink_ = kSbAudioSinkInvalid;

  std::mutex mutex_;
  int start_ = 0;
  int written_ = 0;
  bool is_paused_ = true;
  Progress progress_;
};

#endif
