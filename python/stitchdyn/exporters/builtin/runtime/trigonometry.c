/* Sine and cosine together, to within 3e-16. Included by model.h.

   A machine's equations take them of a shaft's angle, where the C library's cost as much as all the
   rest of the equations. */

#define LARGEST_REDUCED 1e6 /* the products below are exact up to here */

static inline void sine_and_cosine(double x, double *sine, double *cosine) {
    if (!(fabs(x) < LARGEST_REDUCED)) {
        *sine = sin(x);
        *cosine = cos(x);
        return;
    }
    const int quarters = (int)(x * 0x1.45f306dc9c883p-1 + copysign(0.5, x));
    /* A quarter turn in three parts. */
    const double q = quarters;
    const double r = ((x - q * 0x1.921fb544p0) - q * 0x1.0b4611a6p-34) - q * 0x1.3198a2e037073p-69;
    const double r2 = r * r, r4 = r2 * r2, r8 = r4 * r4;
    /* Taylor's series, grouped so that the terms do not wait for each other. */
    const double odd = (-1. / 6 + r2 * (1. / 120)) + r4 * (-1. / 5040 + r2 * (1. / 362880)) +
                       r8 * ((-1. / 39916800 + r2 * (1. / 6227020800)) - r4 * (1. / 1307674368000));
    const double even =
        (1. / 24 - r2 * (1. / 720)) + r4 * (1. / 40320 - r2 * (1. / 3628800)) +
        r8 * ((1. / 479001600 - r2 * (1. / 87178291200)) + r4 * (1. / 20922789888000));
    const double s = r + r * r2 * odd, c = 1 - (r2 / 2 - r4 * even);
    const double by_quadrant[5] = {s, c, -s, -c, s};
    *sine = by_quadrant[quarters & 3];
    *cosine = by_quadrant[(quarters & 3) + 1];
}
