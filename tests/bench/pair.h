#ifndef WEFT_BENCH_PAIR_H
#define WEFT_BENCH_PAIR_H

#ifdef __cplusplus
extern "C" {
#endif

/* The seconds for one interaction of the plain scalar N-body loop. A busy neighbour slows that loop
 * by half for seconds on end, which would flatter any cost. So this returns the least timing of all
 * calls so far: call it between cases, and divide by its last value. */
double pair_seconds(void);

#ifdef __cplusplus
}
#endif

#endif
