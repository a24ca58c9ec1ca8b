// With no outflow, the gas makes room for the new vapour: all its cells are compressed at one rate.
#define ONE_LAUNCH
#define VISITS_LONG_CELLS
#include "codelets/solvers/tile_sums.h"
#include "codelets/vof/fraction.h"

enum { SOURCE, GAS_CELLS };

INLINE void add_source(const struct patch *p, struct site at, struct terms *terms)
{
    if (in_band(p, at))
        terms->term[SOURCE] += where(at.live, cell_volume(p, at) * get(p->in[EVAPORATION], at.c));
    terms->term[GAS_CELLS] += where(at.live & (site_fraction(p, at) <= 0.5), AS_REAL(cell_volume(p, at)));
}

ROUTINE void run_sum(const struct patch *p)
{
    TALLY_CELLS(p, own_cells(&p->grid), terms, add_source(p, at, &tally), store_terms(p, &tally));
    send_terms(p);
}

DEFINE_KERNEL(sum_sources, .reads = {FRACTION, EVAPORATION, BAND}, .updates = {SUMS}, RUN(run_sum));

INLINE void set_sink(const struct patch *p)
{
    struct tile_sums *sums = sums_of(p);
    sums->sink = sums->term[GAS_CELLS] > 0 ? expansion(&p->physics) * sums->term[SOURCE] / sums->term[GAS_CELLS] : 0;
}

ROUTINE void run_compress(const struct patch *p)
{
    receive_totals(p);
    ONCE(p, set_sink(p));
}

DEFINE_KERNEL(compress_gas, .updates = {SUMS}, RUN(run_compress));
