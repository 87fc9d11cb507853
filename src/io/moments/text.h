/* Text that grows, for the lists in a moments file's attributes. */
#ifndef IRF_IO_MOMENTS_TEXT_H
#define IRF_IO_MOMENTS_TEXT_H

#include <stdbool.h>
#include <stddef.h>

/* Start from {0}. After a failed allocation it takes no more, so one check at the end serves. */
typedef struct irf_text_list {
    char *text; /* NULL while there is no item */
    size_t length, capacity;
    bool has_failed;
} irf_text_list;

/* `separator` goes before every item but the first. A byte of the item that is a control character,
 * or is not UTF-8, becomes '?'. */
void irf_list_append(irf_text_list *list, char separator, const char *item);
void irf_list_release(irf_text_list *list);

#endif
