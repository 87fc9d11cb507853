#include "io/samples/component_names.h"

irf_named_component irf_parse_component(const char *name)
{
    static const char *const spellings[IRF_COMPONENT_COUNT] = {
        "", "east eastward zonal ", "north northward meridional ", "i t ", "q ", "u "};
    irf_words words;
    irf_split_words(name, &words);
    irf_named_component found = {.is_plain = true};
    for (size_t i = 0; i < words.name_count; i++) {
        irf_component component = IRF_COMPONENT_COUNT - 1;
        while (component && !irf_is_one_of(words.items[i], spellings[component]))
            component--;
        if (component && !found.component)
            found.component = component;
        else
            found.is_plain &= irf_is_one_of(words.items[i], "residual stokes ");
    }
    return found;
}

bool irf_are_wind_names(const char *first, const char *second)
{
    static const char *const spellings[] = {"u uwnd uwind ua uo ugrd uvel ve vx ",
                                            "v vwnd vwind va vo vgrd vvel vn vy "};
    irf_words east, north;
    irf_split_words(first, &east);
    irf_split_words(second, &north);
    return east.count && north.count && irf_is_one_of(east.items[0], spellings[0]) &&
           irf_is_one_of(north.items[0], spellings[1]);
}
