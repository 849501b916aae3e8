/* Two doubles at a time, which every 64-bit processor can do.

   Left to itself, a compiler also loads as a pair what was just stored singly, and that stalls. */

#ifndef PAIRS_H
#define PAIRS_H

#include <limits.h>

typedef double Pair __attribute__((vector_size(16), aligned(8), may_alias));
typedef long long Mask __attribute__((vector_size(16)));

/* An array's size, rounded up to whole pairs; C has no empty arrays. */
#define PADDED(count) ((count) ? ((count) + 1) / 2 * 2 : 2)
#define PAIR(array, i) (*(Pair *)((array) + (i)))
#define UNROLLED _Pragma("GCC unroll 16")

static inline Pair magnitudes(Pair x) { return (Pair)((Mask)x & (Mask){LLONG_MAX, LLONG_MAX}); }
static inline Pair chosen(Mask first, Pair a, Pair b) {
    return (Pair)(((Mask)a & first) | ((Mask)b & ~first));
}
static inline int is_any(Mask mask) { return (mask[0] | mask[1]) != 0; }

#endif
