#include "topology.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

hwloc_topology_t topology_of_host(void)
{
    static hwloc_topology_t topology;
    if (!topology && hwloc_topology_init(&topology) == 0 && hwloc_topology_load(topology) != 0) {
        hwloc_topology_destroy(topology);
        topology = NULL;
    }
    return topology;
}

void topology_describe(FILE *stream)
{
    hwloc_topology_t topology = topology_of_host();
    if (!topology) {
        fputs("unknown\n", stream);
        return;
    }
    fprintf(stream, "%d NUMANode", hwloc_get_nbobjs_by_type(topology, HWLOC_OBJ_NUMANODE));
    for (int depth = 1; depth < hwloc_topology_get_depth(topology); depth++) {
        hwloc_obj_t object = hwloc_get_obj_by_depth(topology, depth, 0);
        char type[32];
        hwloc_obj_type_snprintf(type, sizeof type, object, 0);
        fprintf(stream, ", %u %s", hwloc_get_nbobjs_by_depth(topology, depth), type);
        if (hwloc_obj_type_is_cache(object->type))
            fprintf(stream, " (%lu KiB)", (unsigned long)(object->attr->cache.size >> 10));
    }
    const char *model = hwloc_obj_get_info_by_name(
        hwloc_get_obj_by_depth(topology, hwloc_get_type_or_above_depth(topology, HWLOC_OBJ_PACKAGE),
                               0),
        "CPUModel");
    fprintf(stream, "%s%s\n", model ? "; " : "", model ? model : "");
}

double topology_cache_share(void)
{
    hwloc_topology_t topology = topology_of_host();
    double share = 2 << 20;
    hwloc_obj_t object = topology ? hwloc_get_obj_by_type(topology, HWLOC_OBJ_PU, 0) : NULL;
    for (; object; object = object->parent) {
        if (hwloc_obj_type_is_dcache(object->type) && object->attr->cache.size > 0)
            share = (double)object->attr->cache.size /
                    fmax(1, hwloc_get_nbobjs_inside_cpuset_by_type(topology, object->cpuset,
                                                                   HWLOC_OBJ_CORE));
    }
    return share;
}

/* The least limit of a group and its ancestors. It cuts `group` short as it climbs. */
static double group_limit(const char *root, char *group, const char *name)
{
    double least = INFINITY;
    for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
        *end = '\0';
        char path[2 * PATH_MAX], text[32];
        snprintf(path, sizeof path, "%s%s/%s", root, group, name);
        FILE *file = fopen(path, "re");
        if (!file)
            continue;
        const long long limit = fgets(text, sizeof text, file) ? strtoll(text, NULL, 10) : 0;
        if (limit > 0)
            least = fmin(least, (double)limit);
        fclose(file);
    }
    return least;
}

double topology_memory(void)
{
    double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    FILE *groups = fopen("/proc/self/cgroup", "re");
    if (!groups)
        return bytes;
    static const char version_2[] = "0::", version_1[] = ":memory:";
    for (char line[PATH_MAX]; fgets(line, sizeof line, groups);) {
        char *controller = strstr(line, version_1);
        if (controller)
            bytes = fmin(bytes, group_limit("/sys/fs/cgroup/memory", controller + strlen(version_1),
                                            "memory.limit_in_bytes"));
        else if (strncmp(line, version_2, strlen(version_2)) == 0)
            bytes =
                fmin(bytes, group_limit("/sys/fs/cgroup", line + strlen(version_2), "memory.max"));
    }
    fclose(groups);
    return bytes;
}
