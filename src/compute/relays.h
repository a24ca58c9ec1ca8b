// What every tile sends to the first, or gets from it, goes through a tree of relays once there are many tiles. So no
// tile handles more than RELAYED messages. A relay joins those of consecutive tiles end to end, or cuts them apart.
#pragma once

#include "grid/portable.h"

enum { RELAYED = 16 };

// The tiles that one of the first tile's messages holds.
PORTABLE int root_span(int tiles)
{
    int span = 1;
    while (tiles > span * RELAYED)
        span *= RELAYED;
    return span;
}
