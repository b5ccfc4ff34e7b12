#include "output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "message.h"

#define TEMPORARY_NAME ".sluice-bake-XXXXXX"

static char temporary_path[PATH_MAX + sizeof TEMPORARY_NAME];

static void remove_temporary_and_die(int number) {
  unlink(temporary_path);
  (void)signal(number, SIG_DFL);
  (void)raise(number);
}

static void remove_temporary_on_signals(void) {
  static const int SIGNALS[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU};
  for (size_t index = 0; index < sizeof SIGNALS / sizeof *SIGNALS; index++) {
    if (signal(SIGNALS[index], remove_temporary_and_die) == SIG_IGN) {
      (void)signal(SIGNALS[index], SIG_IGN); /* A signal that was ignored, as under nohup, stays so. */
    }
  }
}

static bool fail(const bake_output *output, const char *verb) {
  return bake_fail("could not %s %s: %s", verb, output->name, strerror(errno));
}

static bool is_same_file(const struct stat *a, const struct stat *b) {
  return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool open_replacement(bake_output *output, const struct stat *old) {
  char *path = access(output->name, W_OK) == 0 ? realpath(output->name, NULL) : NULL;
  if (path == NULL) {
    return fail(output, "write");
  }
  (void)snprintf(temporary_path, sizeof temporary_path, "%.*s/" TEMPORARY_NAME,
                 (int)(strrchr(path, '/') - path), path);
  remove_temporary_on_signals();
  output->file = mkstemp(temporary_path);
  if (output->file < 0) {
    fail(output, "create a file in the folder of");
    free(path);
    return false;
  }
  output->replaced_path = path;
  /* Only root may give a file away, and not every file system has modes. Neither is a reason to give up. */
  (void)!fchown(output->file, old->st_uid, old->st_gid);
  (void)fchmod(output->file, old->st_mode & 0777);
  return true;
}

bool bake_output_open(bake_output *output, const char *path, const struct stat *input) {
  bool is_standard = strcmp(path, "-") == 0;
  *output = (bake_output){.name = is_standard ? "standard output" : path, .file = STDOUT_FILENO};
  struct stat old;
  bool exists = (is_standard ? fstat(STDOUT_FILENO, &old) : stat(path, &old)) == 0;
  if (exists && S_ISREG(old.st_mode) && is_same_file(&old, input)) {
    return bake_fail("the output is the input, which would be lost");
  }
  if (is_standard || strcmp(path, "/dev/stdout") == 0) {
    return !isatty(STDOUT_FILENO) || bake_fail("standard output is a terminal; send it to a file or a pipe");
  }
  if (exists && S_ISREG(old.st_mode)) {
    return open_replacement(output, &old);
  }
  output->file = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0666);
  return output->file >= 0 || fail(output, "create");
}

bool bake_output_close(bake_output *output, bool has_succeeded, bool is_empty) {
  bool replaces = output->replaced_path != NULL;
  if (has_succeeded && replaces && is_empty) {
    has_succeeded = bake_fail("the input has no audio");
  }
  has_succeeded = has_succeeded && (!replaces || fsync(output->file) == 0 || fail(output, "write"));
  if (close(output->file) != 0 && has_succeeded) {
    has_succeeded = fail(output, "write");
  }
  if (replaces) {
    has_succeeded =
        has_succeeded && (rename(temporary_path, output->replaced_path) == 0 || fail(output, "replace"));
    if (!has_succeeded) {
      unlink(temporary_path);
      bake_print("%s is left as it was", output->name);
    }
    free(output->replaced_path);
  }
  return has_succeeded;
}
