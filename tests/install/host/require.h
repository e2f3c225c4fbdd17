/* What the C hosts do about a failure. */
#ifndef HOST_REQUIRE_H
#define HOST_REQUIRE_H

#include <stdio.h>
#include <stdlib.h>
#include <weft.h>

static inline void require(int holds, const char* otherwise) {
  if (holds) return;
  fprintf(stderr, "%s\n", otherwise);
  exit(EXIT_FAILURE);
}

static inline void require_ok(int status) { require(status == WEFT_OK, weft_error_message()); }

#endif
