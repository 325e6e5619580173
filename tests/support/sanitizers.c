/* The sanitizers' settings, linked into every program of a sanitized build. */
#include <dlfcn.h>
#include <sanitizer/asan_interface.h>
#include <sanitizer/lsan_interface.h>

#define HOOK __attribute__((visibility("default")))

/* NOLINTBEGIN(bugprone-reserved-identifier): the names are the sanitizers' own. */
HOOK const char *__asan_default_options(void)
{
    /* CUDA's driver maps memory in the shadow gap. A failed malloc is ours to report. Up to gcc 13
     * the leak check misreads a plug-in's thread-local block at some addresses, and crashes. */
    return "protect_shadow_gap=0:allocator_may_return_null=1:print_suppressions=0:"
           "intercept_tls_get_addr=0";
}

/* A leak is dropped if any frame of its stack matches. So StarPU is not listed, nor hwloc or
 * NetCDF: they call our code, or hand us what we must free. */
HOOK const char *__lsan_default_suppressions(void)
{
    return "leak:libopen-pal.so\n"
           "leak:libopen-rte.so\n"
           "leak:libmpi.so\n"
           "leak:/openmpi3/mca_\n"
           "leak:libmca_common_ompio\n"
           "leak:_starpu_data_requester_prio_list_add\n" /* 1.3 never frees a handle's queue */
           "leak:_starpu_mpi_req_prio_list_add\n"        /* nor its queue of sends */
           "leak:libpmix.so\n"
           "leak:libevent_core\n"
           "leak:libpocl\n"
           "leak:libLLVM\n"
           "leak:libclang-cpp\n"
           "leak:libcuda.so\n"
           "leak:argz_add_sep\n"; /* glibc loses its copy of LOCPATH */
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* Plug-ins stay loaded, so that what they still hold is reachable and their frames have names. */
HOOK int dlclose(void *handle)
{
    (void)handle;
    return 0;
}

/* Some of what MPI's start-up leaks has no frame of MPI in its stack, which ends at the first
 * library without frame pointers. Full stacks would cost seconds for each rank. */
HOOK int MPI_Init_thread(int *argc, char ***argv, int required, int *provided);
int MPI_Init_thread(int *argc, char ***argv, int required, int *provided)
{
    int (*start)(int *, char ***, int, int *) = dlsym(RTLD_NEXT, "PMPI_Init_thread");
    __lsan_disable();
    const int status = start(argc, argv, required, provided);
    __lsan_enable();
    return status;
}
