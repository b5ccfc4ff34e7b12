/* What a call returns, and the reason when it fails. */
#ifndef SLUICE_RESULT_H
#define SLUICE_RESULT_H

#ifdef __cplusplus
extern "C" {
#endif

/* Errors are negative. The numbers down to -900 are Oboe's, and later releases may add more. */
typedef enum sluice_result {
  SLUICE_OK = 0,
  SLUICE_ERROR_DISCONNECTED = -899,     /* The device was there and has gone. */
  SLUICE_ERROR_ILLEGAL_ARGUMENT = -898, /* A value makes no sense. */
  SLUICE_ERROR_INTERNAL = -896,         /* The program's own callback or filter broke a rule. */
  SLUICE_ERROR_INVALID_STATE = -895,    /* The call is fine, but not now. */
  SLUICE_ERROR_INVALID_HANDLE = -892,
  SLUICE_ERROR_UNIMPLEMENTED = -890,   /* The call does not apply to this stream. */
  SLUICE_ERROR_UNAVAILABLE = -889,     /* The platform lacks or refuses something that Sluice needs. */
  SLUICE_ERROR_NO_FREE_HANDLES = -888, /* SLUICE_MAX_STREAMS are open. */
  SLUICE_ERROR_NO_MEMORY = -887,
  SLUICE_ERROR_NULL = -886,
  SLUICE_ERROR_TIMEOUT = -885,
  SLUICE_ERROR_WOULD_BLOCK = -884, /* It would have to wait on a thread that may not. Nothing was done. */
  SLUICE_ERROR_INVALID_FORMAT = -883,
  SLUICE_ERROR_OUT_OF_RANGE = -882,
  SLUICE_ERROR_INVALID_RATE = -880,
  SLUICE_ERROR_CLOSED = -869,
  SLUICE_ERROR_IO = -1000 /* A file could not be written. */
} sluice_result;

/* Room for any message from Sluice, with its terminator. */
#define SLUICE_MESSAGE_SIZE 256

/* A failure and its cause, such as "sample rate 900000 is outside 3000..768000". */
typedef struct sluice_error {
  sluice_result code;
  char message[SLUICE_MESSAGE_SIZE]; /* UTF-8. Empty when the code is SLUICE_OK. */
} sluice_error;

/* Tells why the calling thread's latest failed call failed. Calls that succeed leave it alone.
 *
 * Threads: any.
 * Returns: the thread's own record, never NULL. Its next failure overwrites the record. */
const sluice_error *sluice_last_error(void);

#ifdef __cplusplus
}
#endif

#endif
