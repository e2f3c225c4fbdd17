#ifndef WEFT_TESTS_FAULTS_GLOBAL_LOCALE_H
#define WEFT_TESTS_FAULTS_GLOBAL_LOCALE_H

#ifdef __cplusplus
extern "C" {
#endif

/* Sets the locale of both C and C++. Returns whether there is one of this name. */
int set_global_locale(const char* name);

#ifdef __cplusplus
}
#endif

#endif
