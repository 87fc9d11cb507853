#include <irf/irf.h>
#include <stdio.h>

int main(void)
{
    return printf("irf %s\n", irf_version()) < 0;
}
