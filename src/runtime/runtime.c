#include "runtime.h"

#include "allowance.h"
#include "backends/backends.h"
#include "cuda_devices.h"
#include "devices.h"
#include "models.h"
#include "pacing.h"
#include "pages.h"
#include "policy.h"
#include "polling.h"
#include "signals.h"
#include "tasks/simulated.h"
#include "trace.h"
#include "usage.h"

#include <starpu_mpi.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static struct ranks halo_ranks = {MPI_COMM_NULL, 0, 1};
static bool started, started_mpi;

MPI_Comm runtime_comm(void)
{
    return halo_ranks.comm;
}

static ohmstar_status choose_vectors(int wanted, ohmstar_error *error)
{
    if (wanted > cpu_best_path())
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                            "runtime.vector: this processor has no %s; its widest is %s",
                            cpu_path_name(wanted), cpu_path_name(cpu_best_path()));
    cpu_use_path(wanted);
    return OHMSTAR_OK;
}

/* A device's tasks are short, so the thread that submits them must not wait for a core. Among a few
 * cores, one is worth more as a worker. */
static int spare_cores(const struct starpu_conf *conf, int cores)
{
    enum { FEW_CORES = 4 };
    const int devices = conf->ncuda + conf->nopencl;
    return devices > 0 && cores - devices > FEW_CORES;
}

static ohmstar_status choose_cpus(int wanted, int cores, struct starpu_conf *conf,
                                  ohmstar_error *error)
{
    /* Each device's driver needs a core. */
    const int devices = conf->ncuda + conf->nopencl;
    if (wanted != AUTO)
        conf->ncpus = wanted;
    else if (conf->ncpus < 0)
        conf->ncpus =
            (int)fmin(fmax(cores - devices - spare_cores(conf, cores), 0), STARPU_MAXCPUS);
    if (conf->ncpus > STARPU_MAXCPUS)
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                            "runtime.cpus: %d asked for, but this StarPU was built for %d",
                            conf->ncpus, STARPU_MAXCPUS);
    if (conf->ncpus + devices == 0)
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                            "runtime.cpus: 0, and no device, leaves no worker");
    return OHMSTAR_OK;
}

static ohmstar_status choose_scheduler(const char *wanted, struct starpu_conf *conf,
                                       ohmstar_error *error)
{
    if (!wanted)
        wanted = getenv("STARPU_SCHED");
    if (!wanted)
        wanted = conf->ncuda + conf->nopencl > 0 ? home_policy.policy_name : "lws";
    char known[1024] = "";
    struct starpu_sched_policy *policy;
    for (int n = 0; (policy = policy_numbered(n)); n++) {
        if (strcmp(policy->policy_name, wanted) == 0) {
            conf->sched_policy = policy;
            conf->sched_policy_name = NULL;
            return OHMSTAR_OK;
        }
        const size_t length = strlen(known);
        (void)snprintf(known + length, sizeof known - length, " %s", policy->policy_name);
    }
    return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                        "runtime.scheduler: there is no policy '%s'; choose from%s", wanted, known);
}

static bool reads_fields(const struct settings *settings)
{
    return settings->problem->exact ||
           (settings->output.dir &&
            (settings->output.every >= 0 || settings->output.checkpoint_every >= 0));
}

ohmstar_status runtime_check(const struct settings *settings, int ranks, ohmstar_error *error)
{
    if (SIMULATED && (ranks > 1 || reads_fields(settings)))
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                            "a simulated node computes no fields: it needs one rank, a problem "
                            "without an exact solution, output.every=never and "
                            "output.checkpoint_every=never");
    if (trace_check(settings, ranks, error))
        return OHMSTAR_BAD_INPUT;
    return choose_scheduler(settings->runtime.scheduler, &(struct starpu_conf){0}, error);
}

/* Looking for OpenCL devices loads their drivers. PoCL maps a compiler and a stack for each core,
 * and aborts if it cannot. */
static ohmstar_status check_room_for_drivers(ohmstar_error *error)
{
    const double mebibytes = 256 + 8 * (double)sysconf(_SC_NPROCESSORS_ONLN);
    return STARPU_MAXOPENCLDEVS > 0 && !SIMULATED
               ? allowance_for_start(mebibytes * (1 << 20), 0, error)
               : OHMSTAR_OK;
}

static ohmstar_status configure(const struct runtime_settings *keys, const struct ranks *ranks,
                                const struct binding *binding, struct starpu_conf *conf,
                                ohmstar_error *error)
{
    starpu_conf_init(conf);
    conf->precedence_over_environment_variables = 1;
    conf->catch_signals = 0;
    setenv("STARPU_SILENT", "1", 0);
    /* Models go on learning, so that a stale time does not last. */
    if (!SIMULATED && !getenv("STARPU_CALIBRATE"))
        conf->calibrate = 1;
    /* The binding is ours, unless the user gives StarPU one. */
    setenv("STARPU_WORKERS_NOBIND", binding_left_to_starpu() ? "0" : "1", 0);
    if (devices_choose(keys, ranks, conf, error) || choose_vectors(keys->vector, error) ||
        choose_cpus(keys->cpus, binding->cores, conf, error) ||
        choose_scheduler(keys->scheduler, conf, error))
        return OHMSTAR_BAD_INPUT;
    return OHMSTAR_OK;
}

static ohmstar_status start_starpu(const struct settings *settings, const struct ranks *ranks,
                                   const struct binding *binding, struct starpu_conf *conf,
                                   ohmstar_error *error)
{
    const struct visible visible = devices_visible(conf);
    const bool all_ours =
        visible.cuda + visible.opencl == 0 || (visible.unused == 0 && binding->on_host.count == 1);
    const int threads = conf->ncpus + conf->ncuda + conf->nopencl + (ranks->count > 1);
    if ((!SIMULATED && allowance_for_start(0, threads, error)) ||
        models_open(settings->runtime.models, visible.cuda, visible.opencl, all_ours, error) ||
        trace_open(settings, ranks, &halo_ranks, error))
        return OHMSTAR_SYSTEM;
    pages_choose(conf->ncuda > 0);
    const int status = starpu_init(conf);
    if (status)
        return ohmstar_fail(error, OHMSTAR_SYSTEM, "StarPU did not start: %s", strerror(-status));
    started = true;
    models_expect_all_workers();
    if ((int)starpu_cuda_worker_get_count() < conf->ncuda ||
        (int)starpu_opencl_worker_get_count() < conf->nopencl)
        return ohmstar_fail(error, OHMSTAR_SYSTEM, "StarPU could not use all of the devices");
    starpu_profiling_status_set(STARPU_PROFILING_ENABLE);
    if (!SIMULATED)
        binding_pin_workers(spare_cores(conf, binding->cores), devices_near);
#ifdef OHMSTAR_WITH_OPENCL
    const char *fault = opencl_load();
    if (fault)
        return ohmstar_fail(error, OHMSTAR_SYSTEM, "an OpenCL device cannot be used: %s", fault);
#endif
    return OHMSTAR_OK;
}

static ohmstar_status start_mpi(const struct ranks *ranks, ohmstar_error *error)
{
    if (ranks->count == 1)
        return OHMSTAR_OK;
    halo_ranks = ranks_duplicate(ranks);
    /* At its default of 10, the MPI thread spins until the other ranks have taken them. */
    setenv("STARPU_MPI_NDETACHED_SEND", "4096", 0);
    started_mpi = starpu_mpi_init_comm(NULL, NULL, 0, halo_ranks.comm) == 0;
    return started_mpi ? OHMSTAR_OK
                       : ohmstar_fail(error, OHMSTAR_SYSTEM, "StarPU-MPI did not start");
}

ohmstar_status runtime_start(const struct settings *settings, MPI_Comm comm,
                             struct workers *workers, ohmstar_error *error)
{
    const struct ranks ranks = ranks_of(comm);
    const struct binding binding = binding_take(&ranks);
    struct starpu_conf conf;
    signals_hold();
    ohmstar_status status = ranks_agree(&ranks, runtime_check(settings, ranks.count, error), error);
    if (!status)
        status = ranks_agree(&ranks, check_room_for_drivers(error), error);
    if (!status)
        status = ranks_agree(&ranks, configure(&settings->runtime, &ranks, &binding, &conf, error),
                             error);
    if (!status)
        status = ranks_agree(&ranks, start_starpu(settings, &ranks, &binding, &conf, error), error);
    if (!status)
        status = ranks_agree(&ranks, start_mpi(&ranks, error), error);
    signals_restore();
    if (status) {
        runtime_stop();
        trace_close(&ranks, false, error);
        return status;
    }
    *workers =
        (struct workers){(int)starpu_cpu_worker_get_count(), (int)starpu_cuda_worker_get_count(),
                         (int)starpu_opencl_worker_get_count(), conf.sched_policy->policy_name};
    const int threads = (int)starpu_worker_get_count() + spare_cores(&conf, binding.cores);
    if (started_mpi && threads >= binding.cores && !settings->runtime.trace)
        pacing_start(&halo_ranks);
    polling_relax();
    runtime_usage_reset();
    return OHMSTAR_OK;
}

void runtime_stop(void)
{
    polling_restore();
    pacing_stop();
    if (started_mpi)
        starpu_mpi_shutdown();
    ranks_close(&halo_ranks);
    halo_ranks = ranks_of(MPI_COMM_NULL);
#ifdef OHMSTAR_WITH_OPENCL
    opencl_unload();
#endif
    if (started)
        starpu_shutdown();
    cuda_forget();
    models_close();
    started = started_mpi = false;
    binding_release();
}
