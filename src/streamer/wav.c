/* The streamer that writes a WAV file. It uses no stdio, whose buffer would hide how much a full disk has
 * taken.
 *
 * While it is open, the header claims the most that a file can hold. Readers then go on to the real end, so a
 * pipe works, and so does a file whose writer died. */
#include "streamer/wav.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "streamer/ready_made.h"
#include "streamer/wav_header.h"

#define PATH_SHOWN 120 /* A message shows only the end of a longer path, to leave room for the cause. */

typedef struct wav_streamer {
  sluice_ready_made base;
  int file; /* A file that the streamer owns is -1 until the first open, and is closed by the last release. */
  bool owns_file;
  bool has_begun;
  bool can_seek;
  bool holds_doubles;
  int64_t speaker_mask; /* For the header, or negative for the format's own. */
  char path[];
} wav_streamer;

static bool fail(const wav_streamer *self, const char *verb) {
  const char *cause = strerror(errno);
  size_t length = strlen(self->path);
  const char *shown = self->path + (length > PATH_SHOWN ? length - PATH_SHOWN : 0);
  while (((unsigned char)*shown & 0xC0) == 0x80) {
    shown++; /* Skips the rest of a UTF-8 character that was cut. */
  }
  sluice_fail(SLUICE_ERROR_IO, "could not %s %s%s: %s", verb, shown == self->path ? "" : "...", shown, cause);
  return false;
}

/* Returns: the bytes written. If they are fewer, errno says why. */
static size_t write_all(const wav_streamer *self, const void *data, size_t bytes) {
  size_t done = 0;
  while (done < bytes) {
    ssize_t count = write(self->file, (const char *)data + done, bytes - done);
    if (count <= 0 && errno != EINTR) {
      break;
    }
    done += count > 0 ? (size_t)count : 0;
  }
  return done;
}

static sluice_streamer_format header_format(const wav_streamer *self) {
  sluice_streamer_format format = self->base.report.format;
  format.speaker_mask =
      self->speaker_mask < 0 ? format.speaker_mask & SLUICE_WAV_SPEAKERS : (uint32_t)self->speaker_mask;
  return format;
}

static uint32_t max_frames(const wav_streamer *self) {
  sluice_streamer_format format = header_format(self);
  return sluice_wav_max_frames(&format);
}

static off_t data_end(const wav_streamer *self, int64_t frame_count) {
  sluice_streamer_format format = header_format(self);
  return (off_t)sluice_wav_header_make(&format, 0).size + (off_t)(frame_count * format.frame_size);
}

static bool write_header(const wav_streamer *self, uint32_t frame_count) {
  sluice_streamer_format format = header_format(self);
  sluice_wav_header header = sluice_wav_header_make(&format, frame_count);
  return (!self->can_seek || lseek(self->file, 0, SEEK_SET) == 0) &&
         write_all(self, header.bytes, header.size) == header.size;
}

/* A file that was handed over may hold something already, or be open for appending. */
static bool can_rewrite_header(const wav_streamer *self) {
  struct stat file_status;
  return fstat(self->file, &file_status) == 0 && S_ISREG(file_status.st_mode) &&
         (self->owns_file || (file_status.st_size == 0 && (fcntl(self->file, F_GETFL) & O_APPEND) == 0));
}

static bool open_file(sluice_ready_made *base) {
  wav_streamer *self = (wav_streamer *)base;
  if (self->has_begun && !self->can_seek) {
    return true;
  }
  if (self->holds_doubles) {
    base->report.format.bits_per_sample = 8 * sizeof(double);
    base->report.format.frame_size = base->report.format.channel_count * (int32_t)sizeof(double);
  }
  if (!self->has_begun) {
    self->file =
        self->owns_file ? open(self->path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666) : self->file;
    self->has_begun = self->file >= 0;
    self->can_seek = self->has_begun && can_rewrite_header(self);
  }
  if (self->has_begun && write_header(self, max_frames(self)) &&
      (!self->can_seek || lseek(self->file, data_end(self, base->report.frame_count), SEEK_SET) >= 0)) {
    return true;
  }
  fail(self, self->file < 0 ? "create" : "write");
  base->report.error = *sluice_last_error();
  return false;
}

static size_t write_frames(sluice_ready_made *base, const void *data, size_t bytes) {
  const wav_streamer *self = (wav_streamer *)base;
  size_t frame_size = (size_t)base->report.format.frame_size;
  size_t room = (max_frames(self) - (size_t)base->report.frame_count) * frame_size;
  size_t done = write_all(self, data, bytes < room ? bytes : room);
  if (done == room && done < bytes) {
    sluice_fail(SLUICE_ERROR_OUT_OF_RANGE, "a WAV file cannot pass 4 GiB, so it ends there");
  } else if (done < bytes) {
    fail(self, "write");
  }
  return done - done % frame_size;
}

/* Writes the true length into the header. Truncating also removes a partial frame that a full disk left, and
 * adds the padding byte without needing more disk space. */
static bool finish_file(sluice_ready_made *base) {
  const wav_streamer *self = (wav_streamer *)base;
  off_t end = data_end(self, base->report.frame_count);
  return !self->can_seek ||
         (ftruncate(self->file, end) == 0 && write_header(self, (uint32_t)base->report.frame_count) &&
          ftruncate(self->file, end + end % 2) == 0) ||
         fail(self, "finish");
}

static void release(sluice_ready_made *base) {
  const wav_streamer *self = (wav_streamer *)base;
  if (self->owns_file && self->file >= 0) {
    close(self->file);
  }
}

sluice_streamer *sluice_wav_streamer_create_for(const sluice_wav_target *target,
                                                const sluice_streamer_config *config) {
  static const sluice_streamer_kind KIND = {"WAV", open_file, write_frames, finish_file, release};
  size_t name_size = strlen(target->name) + 1;
  wav_streamer *self = sluice_ready_made_create(&KIND, sizeof *self + name_size, config);
  if (self == NULL) {
    return NULL;
  }
  self->file = target->file;
  self->owns_file = target->file < 0;
  self->speaker_mask = target->speaker_mask;
  self->holds_doubles = target->holds_doubles;
  memcpy(self->path, target->name, name_size);
  return &self->base.streamer;
}

sluice_streamer *sluice_wav_streamer_create(const char *path, const sluice_streamer_config *config) {
  sluice_wav_target target = {.file = -1, .name = path, .speaker_mask = -1};
  return sluice_check_not_null("path", path != NULL) ? sluice_wav_streamer_create_for(&target, config) : NULL;
}
