/* The limits that Linux's control groups put on this process, as in a container or under Slurm or
 * systemd. Versions 1 and 2 are read, and a group is bound by every group above it. */
#ifndef DATASETS_FILES_CGROUP_H
#define DATASETS_FILES_CGROUP_H

/* INFINITY where there is no limit. */
typedef struct cgroup_limits {
    double memory, swap, memory_and_swap; /* bytes */
    double cpus;                          /* processor time over wall time */
} cgroup_limits;

/* `root` is put before every path: "" reads this system's. */
cgroup_limits cgroup_read_limits(const char *root);

/* How much the process can have of a machine's memory and swap together, and of its cores. */
double cgroup_usable_bytes(const cgroup_limits *limits, double memory, double swap);
int cgroup_usable_cores(const cgroup_limits *limits, int cores);

#endif
