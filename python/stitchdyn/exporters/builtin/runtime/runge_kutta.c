/* One step of Dormand and Prince's pair of orders 5 and 4. Included by integrator.c. */

#define ORDER 5
#define STAGES 7
#define SAFETY 0.9

typedef struct {
    double start, h, x[STATES], k[STAGES][STATES];
} Step;

static const double stage_times[STAGES] = {0, 1. / 5, 3. / 10, 4. / 5, 8. / 9, 1, 1};

static const double stage_weights[STAGES][STAGES - 1] = {
    {0},
    {1. / 5},
    {3. / 40, 9. / 40},
    {44. / 45, -56. / 15, 32. / 9},
    {19372. / 6561, -25360. / 2187, 64448. / 6561, -212. / 729},
    {9017. / 3168, -355. / 33, 46732. / 5247, 49. / 176, -5103. / 18656},
    {35. / 384, 0, 500. / 1113, 125. / 192, -2187. / 6784, 11. / 84},
};

static const double error_weights[STAGES] = {
    71. / 57600, 0, -71. / 16695, 71. / 1920, -17253. / 339200, 22. / 525, -1. / 40,
};

/* Each stage's weight in the dense output, as coefficients of the first four powers. */
static const double dense_weights[STAGES][4] = {
    {1, -8048581381. / 2820520608, 8663915743. / 2820520608, -12715105075. / 11282082432},
    {0},
    {0, 131558114200. / 32700410799, -68118460800. / 10900136933, 87487479700. / 32700410799},
    {0, -1754552775. / 470086768, 14199869525. / 1410260304, -10690763975. / 1880347072},
    {0, 127303824393. / 49829197408, -318862633887. / 49829197408, 701980252875. / 199316789632},
    {0, -282668133. / 205662961, 2019193451. / 616988883, -1453857185. / 822651844},
    {0, 40617522. / 29380423, -110615467. / 29380423, 69997945. / 29380423},
};

/* Fills the stages after the first, and `x` with the states at `end`. Returns the mean square of
   the error over its tolerance; NaN if the problem is not defined somewhere on the way. */
static inline double try_step(Step *step, Problem *problem, double end, double *restrict x,
                              const double *nominals, double tolerance) {
    const double h = step->h;
#pragma GCC unroll 8
    for (int stage = 1; stage < STAGES; stage++) {
        for (int i = 0; i < STATE_COUNT; i++) {
            double sum = step->x[i];
#pragma GCC unroll 8
            for (int j = 0; j < stage; j++)
                if (stage_weights[stage][j] != 0)
                    sum += h * stage_weights[stage][j] * step->k[j][i];
            x[i] = sum;
        }
        const double t = stage_times[stage] == 1 ? end : step->start + stage_times[stage] * h;
        if (!problem_derivatives(problem, t, x, step->k[stage])) return NAN;
    }
    double squares = 0;
    for (int i = 0; i < STATE_COUNT; i++) {
        double error = 0;
#pragma GCC unroll 8
        for (int j = 0; j < STAGES; j++)
            if (error_weights[j] != 0) error += error_weights[j] * step->k[j][i];
        /* Adding 0 * x turns an overflow into NaN. */
        error = error / (nominals[i] + fabs(x[i])) + 0 * x[i];
        squares += error * error;
    }
    return squares * (h * h) / (tolerance * tolerance * STATES);
}

static void interpolate(const Step *step, double t, double *restrict x) {
    const double share = (t - step->start) / step->h;
    double weights[STAGES];
    for (int j = 0; j < STAGES; j++) {
        const double *c = dense_weights[j];
        weights[j] = step->h * share * (c[0] + share * (c[1] + share * (c[2] + share * c[3])));
    }
    for (int i = 0; i < STATE_COUNT; i++) {
        double change = 0;
#pragma GCC unroll 8
        for (int j = 0; j < STAGES; j++) change += weights[j] * step->k[j][i];
        x[i] = step->x[i] + change;
    }
}
