/* The product of two real functions on each ring, by FFTs with one ring pair in each lane: the
 * northern ring is the real part and the southern the imaginary part. The transform out (decimation
 * in frequency) leaves the longitudes shuffled, and the one back takes them so. The plain reference
 * is the convolution sum in tests/harmonics/test_ring_product.c.
 *
 * The file that includes this sets the precision, with double.h or single.h. */
#include <string.h>

typedef struct pair {
    reals re, im;
} pair;

enum { OUT = 1, BACK = -1, LEAF = 16, PREFETCH_ORDERS = 12, WIDTH = sizeof(reals) / sizeof(real) };

INLINE pair add(pair a, pair b)
{
    return (pair){a.re + b.re, a.im + b.im};
}

INLINE pair subtract(pair a, pair b)
{
    return (pair){a.re - b.re, a.im - b.im};
}

/* a + i sign b */
INLINE pair add_turned(pair a, int sign, pair b)
{
    return sign > 0 ? (pair){a.re - b.im, a.im + b.re} : (pair){a.re + b.im, a.im - b.re};
}

INLINE pair rotate(pair a, int sign, const real *root)
{
    const real c = root[0], s = root[1];
    return sign > 0 ? (pair){a.re * c - a.im * s, a.im * c + a.re * s}
                    : (pair){a.re * c + a.im * s, a.im * c - a.re * s};
}

INLINE void butterfly(pair z[4], int radix, int sign)
{
    if (radix == 2) {
        const pair sum = add(z[0], z[1]);
        z[1] = subtract(z[0], z[1]);
        z[0] = sum;
    } else if (radix == 3) {
        const real sine = (real)0.86602540378443864676, half = (real)0.5;
        const pair sum = add(z[1], z[2]), gap = subtract(z[1], z[2]);
        const pair middle = {z[0].re - half * sum.re, z[0].im - half * sum.im};
        const pair side = {sine * gap.re, sine * gap.im};
        z[0] = add(z[0], sum);
        z[1] = add_turned(middle, sign, side);
        z[2] = add_turned(middle, -sign, side);
    } else {
        const pair even = add(z[0], z[2]), even_gap = subtract(z[0], z[2]);
        const pair odd = add(z[1], z[3]), odd_gap = subtract(z[1], z[3]);
        z[0] = add(even, odd);
        z[1] = add_turned(even_gap, sign, odd_gap);
        z[2] = subtract(even, odd);
        z[3] = add_turned(even_gap, -sign, odd_gap);
    }
}

/* Splits one transform into `radix` shorter ones on the way out, and joins them on the way back. */
INLINE void stage_of_radix(pair *data, ptrdiff_t length, int radix, int sign, const real *roots)
{
    const ptrdiff_t part = length / radix;
    const real *root = roots + 4 * length;
    for (ptrdiff_t j = 0; j < part; j++, root += 2 * (ptrdiff_t)(radix - 1)) {
        pair z[4];
        UNROLLED
        for (int q = 0; q < radix; q++)
            z[q] = data[j + q * part];
        if (sign == OUT)
            butterfly(z, radix, sign);
        UNROLLED
        for (ptrdiff_t q = 1; q < radix; q++)
            z[q] = rotate(z[q], sign, root + 2 * (q - 1));
        if (sign == BACK)
            butterfly(z, radix, sign);
        UNROLLED
        for (int q = 0; q < radix; q++)
            data[j + q * part] = z[q];
    }
}

INLINE void stage(pair *data, int length, int sign, const real *roots)
{
    const int radix = irf_ring_radix(length);
    if (radix == 4)
        stage_of_radix(data, length, 4, sign, roots);
    else if (radix == 3)
        stage_of_radix(data, length, 3, sign, roots);
    else
        stage_of_radix(data, length, 2, sign, roots);
}

/* The factors are in the order of irf_ring_kernels, with `apart` doubles for each LANES pairs. */
INLINE void multiply_four(pair *data, const double *factors, ptrdiff_t apart)
{
    pair z[4] = {data[0], data[1], data[2], data[3]};
    butterfly(z, 4, OUT);
    UNROLLED
    for (ptrdiff_t q = 0; q < 4; q++)
        z[q] = (pair){z[q].re * gather(factors + 2 * q * LANES, apart),
                      z[q].im * gather(factors + (2 * q + 1) * LANES, apart)};
    butterfly(z, 4, BACK);
    UNROLLED
    for (int q = 0; q < 4; q++)
        data[q] = z[q];
}

/* Depth first, so that each short transform goes out and back while it is in the cache. */
static void convolve(pair *data, int length, const double *factors, ptrdiff_t apart,
                     const real *roots)
{
    if (length == LEAF) {
        stage_of_radix(data, LEAF, 4, OUT, roots);
        for (ptrdiff_t first = 0; first < LEAF; first += 4)
            multiply_four(data + first, factors + 2 * first * LANES, apart);
        stage_of_radix(data, LEAF, 4, BACK, roots);
        return;
    }
    stage(data, length, OUT, roots);
    const int part = length / irf_ring_radix(length);
    for (ptrdiff_t first = 0; first < length; first += part)
        convolve(data + first, part, factors + 2 * first * LANES, apart, roots);
    stage(data, length, BACK, roots);
}

/* The coefficients of orders m and -m of north + i south. */
INLINE void read_order(const double *tile, pair *plus, pair *minus)
{
    const pair north = {take(tile + IRF_NORTH_RE), take(tile + IRF_NORTH_IM)};
    const pair south = {take(tile + IRF_SOUTH_RE), take(tile + IRF_SOUTH_IM)};
    *plus = add_turned(north, 1, south);
    *minus = (pair){north.re + south.im, south.re - north.im};
}

INLINE void multiply_group(const irf_ring_group *group, const real *roots)
{
    const int length = group->length, orders = group->orders;
    const size_t stride = group->stride;
    const real scale = (real)(0.5 / length);
    pair *data = (pair *)group->scratch;
    for (int lane = 0; lane < IRF_GROUP; lane += WIDTH) {
        double *tiles = group->tiles + lane;
        data[0] = (pair){take(tiles + IRF_NORTH_RE), take(tiles + IRF_SOUTH_RE)};
        for (int m = 1; m < orders; m++) {
            if (m + PREFETCH_ORDERS < orders) {
                UNROLLED
                for (int run = 0; run < IRF_TILE; run += IRF_GROUP)
                    __builtin_prefetch(tiles + (m + PREFETCH_ORDERS) * stride + run, 1);
            }
            read_order(tiles + m * stride, &data[m], &data[length - m]);
        }
        memset(data + orders, 0, (size_t)(length - 2 * orders + 1) * sizeof *data);
        convolve(data, length, group->values + 2 * (size_t)lane * length,
                 2 * (ptrdiff_t)LANES * length, roots);
        for (int m = 0; m < orders; m++) {
            const pair plus = data[m], minus = data[m ? length - m : 0];
            double *tile = tiles + m * stride;
            put(tile + IRF_NORTH_RE, scale * (plus.re + minus.re));
            put(tile + IRF_NORTH_IM, scale * (plus.im - minus.im));
            put(tile + IRF_SOUTH_RE, scale * (plus.im + minus.im));
            put(tile + IRF_SOUTH_IM, scale * (minus.re - plus.re));
        }
    }
}
