/* The limits of Linux's control groups, versions 1 and 2, as Slurm, systemd and containers set
 * them. A group is bound by its own limits and by those of every group above it. */
#ifndef IRF_BASE_CONTROL_GROUP_H
#define IRF_BASE_CONTROL_GROUP_H

/* Each is infinite where there is no limit. */
typedef struct irf_group_limits {
    double bytes;
    double processors; /* the quota of CPU time over its period */
} irf_group_limits;

/* Reads this process's limits from the /proc and /sys below `root`, which is "" for the real ones.
 */
irf_group_limits irf_read_group_limits(const char *root);

#endif
