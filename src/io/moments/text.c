#include "io/moments/text.h"

#include "base/memory.h"
#include "io/stream/name.h"

#include <string.h>

void irf_list_append(irf_text_list *list, char separator, const char *item)
{
    const size_t size = strlen(item), needed = list->length + size + 2;
    const bool is_first = !list->text;
    if (!list->has_failed && (is_first || needed > list->capacity)) {
        char *text = irf_reallocate(list->text, list->length, 2 * needed, 1);
        list->has_failed = !text;
        list->text = text ? text : list->text;
        list->capacity = 2 * needed;
    }
    if (list->has_failed)
        return;
    if (!is_first)
        list->text[list->length++] = separator;
    char *copy = memcpy(list->text + list->length, item, size + 1);
    list->length += size;
    for (size_t i = 0; i < size;) {
        const size_t step = (unsigned char)copy[i] < ' ' ? 0 : irf_utf8_size(copy + i, size - i);
        if (step == 0)
            copy[i] = '?';
        i += step ? step : 1;
    }
}

void irf_list_release(irf_text_list *list)
{
    irf_release(list->text);
    *list = (irf_text_list){0};
}
