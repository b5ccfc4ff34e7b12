#include "device/device.h"

#include "base/error.h"
#include "base/system.h"

sluice_render_ahead sluice_device_render_ahead = {SLUICE_DEFAULT_RENDER_AHEAD_MS, SLUICE_MAX_RENDER_AHEAD_MS};

sluice_result sluice_device_set_render_ahead(int32_t least_ms, int32_t most_ms) {
  if (!sluice_check_range(SLUICE_ERROR_OUT_OF_RANGE, "least_ms", least_ms, 0, SLUICE_MAX_RENDER_AHEAD_MS) ||
      !sluice_check_range(SLUICE_ERROR_OUT_OF_RANGE, "most_ms", most_ms, least_ms,
                          SLUICE_MAX_RENDER_AHEAD_MS)) {
    return SLUICE_ERROR_OUT_OF_RANGE;
  }
  atomic_store(&sluice_device_render_ahead.least_ms, least_ms);
  atomic_store(&sluice_device_render_ahead.most_ms, most_ms);
  return SLUICE_OK;
}

sluice_device_snapshot sluice_device_read(sluice_device *device) {
  pthread_mutex_lock(&device->lock);
  sluice_device_snapshot snapshot = device->snapshot;
  pthread_mutex_unlock(&device->lock);
  return snapshot;
}

sluice_device_status sluice_device_get_status(void) {
  return sluice_device_read(sluice_default_device()).status;
}

void sluice_device_change_session_type(sluice_device *device, sluice_session_type from,
                                       sluice_session_type to) {
  atomic_fetch_add(&device->session_counts[to], 1);
  atomic_fetch_sub(&device->session_counts[from], 1);
  device->apply_requests();
}

sluice_session_type sluice_device_session_type(const sluice_device *device) {
  sluice_session_type type = SESSION_COUNT - 1;
  while (type > SESSION_NONE && atomic_load(&device->session_counts[type]) == 0) {
    type--;
  }
  return type;
}

void sluice_device_report_queue(sluice_device *device, int32_t frame_count) {
  pthread_mutex_lock(&device->lock);
  device->snapshot.timebase = TIMEBASE_QUEUE;
  device->snapshot.queued_frames = frame_count;
  device->snapshot.queued_at_ns = sluice_now_ns();
  pthread_mutex_unlock(&device->lock);
}

void sluice_device_report(sluice_device *device, const sluice_device_client *client,
                          const sluice_device_status *status, bool hand_driven) {
  pthread_mutex_lock(&device->lock);
  sluice_device_snapshot *snapshot = &device->snapshot;
  bool has_queue = snapshot->timebase == TIMEBASE_QUEUE;
  /* A device with a queue keeps it through a stop, so its sound has no break to fade over. */
  if (snapshot->status.state == SLUICE_DEVICE_RUNNING && status->state != SLUICE_DEVICE_RUNNING &&
      !has_queue) {
    atomic_fetch_add_explicit(&device->stop_count, 1, memory_order_relaxed);
  }
  if (snapshot->status.state != SLUICE_DEVICE_RUNNING && has_queue) {
    snapshot->queued_at_ns = sluice_now_ns();
  }
  const sluice_device_status *old = &snapshot->status;
  snapshot->change_count += status->state != old->state || status->sample_rate != old->sample_rate ||
                            status->channel_count != old->channel_count ||
                            status->output_id != old->output_id || status->error.code != SLUICE_OK;
  sluice_error earlier = snapshot->status.error;
  snapshot->status = *status;
  snapshot->hand_driven = hand_driven;
  if (!has_queue) {
    snapshot->timebase = hand_driven ? TIMEBASE_FRAME_COUNT : TIMEBASE_WALL_CLOCK;
  }
  if (status->error.code == SLUICE_OK) {
    snapshot->status.error = earlier;
  } else {
    snapshot->failure_count++;
  }
  pthread_mutex_unlock(&device->lock);

  if (client != NULL) {
    client->changed(client->context);
  }
}

void sluice_device_capture(const sluice_device_client *client, int32_t port, sluice_planes planes,
                           int32_t frame_count, int32_t sample_rate) {
  client->capture(client->context, port, &(sluice_block){planes, frame_count, sample_rate, 0});
}

void sluice_device_render(sluice_device *device, const sluice_device_client *client, sluice_planes planes,
                          int32_t frame_count, int32_t sample_rate) {
  uint32_t stop_count = atomic_load_explicit(&device->stop_count, memory_order_relaxed);
  sluice_on_audio_thread = true;
  client->render(client->context, &(sluice_block){planes, frame_count, sample_rate, stop_count});
  sluice_on_audio_thread = false;
}
