/** Statuses, messages and the version. */
#ifndef WEFT_STATUS_H
#define WEFT_STATUS_H

#ifdef __cplusplus
extern "C" {
#endif

enum {
  WEFT_OK = 0,
  WEFT_BAD_ARGUMENT = 1, /**< A bad value, key, word or shape, or a NULL or non-finite input. */
  WEFT_BAD_HANDLE = 2,   /**< A null or destroyed handle, or one of another kind. */
  WEFT_BAD_STATE = 3,    /**< A call out of order. */
  WEFT_BAD_FILE = 4,     /**< A failed read or write, a full disk included. */
  WEFT_TOO_SMALL = 5,    /**< An output's capacity, counting a string's NUL. */
  WEFT_NO_MEMORY = 6,
  WEFT_DIVERGED = 7,    /**< A step or solve that failed to converge. */
  WEFT_UNSUPPORTED = 8, /**< Something that this object, or this build, cannot do. */
  WEFT_INTERNAL = 9     /**< A fault in weft or in a library that it calls. */
};

/** The message of this thread's last failed call, or "". It starts with that call's name, and lasts
 *  until this thread's next failure. Local. */
const char* weft_error_message(void);

/** The library's version. Any output may be NULL. Local. */
int weft_version(int* major, int* minor, int* patch);

#ifdef __cplusplus
}
#endif

#endif
