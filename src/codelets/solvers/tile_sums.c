#include "codelets/solvers/tile_sums.h"

static void run(const struct patch *p)
{
    const int tiles = p->inbox_count;
    double *const *messages = p->device->lend_pointers(p->device, p->inbox, 2 * tiles);
    ONCE(
        p, for (int m = 0; m < SUMMED_TERMS; m++) {
            double total = 0;
            for (int tile = 0; tile < tiles; tile++)
                total += messages[tile][m];
            for (int tile = 0; tile < tiles; tile++)
                messages[tiles + tile][m] = total;
        });
}

DEFINE_KERNEL(add_sums, .run = run);
