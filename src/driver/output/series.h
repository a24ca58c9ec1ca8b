// series.csv
#pragma once

#include <stdio.h>

#include "driver/simulation.h"

// Writes the column names if `totals` is NULL, else a row. Returns false if the write failed.
bool write_series_line(FILE *file, const struct simulation *sim, const struct totals *totals);
