// Any text is a case or a refusal, and a case's own case.yaml is a case again. Text after a form feed is an override.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "driver/case/case.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint8_t *feed = memchr(data, '\f', size);
    const size_t length = feed ? (size_t)(feed - data) : size;
    char *override = feed ? strndup((const char *)feed + 1, size - length - 1) : NULL;
    struct brume_case first, second = {0};
    struct error error = {0};
    mute_warnings(true);
    if (parse_case(&first, "case", (const char *)data, length, (const char *const *)&override, feed != NULL, &error)) {
        char *text = complete_case_text(&first);
        if (!parse_case(&second, "case.yaml", text, strlen(text), NULL, 0, &error)) {
            fprintf(stderr, "%s\n", error.message);
            abort();
        }
        choose_tiles(&first, 1 + (int)(size % 5), (struct rank_workers){.cores = 1 + (int)(size % 7)}, &error);
        free(text);
    }
    free_case(&first);
    free_case(&second);
    free(override);
    return 0;
}
