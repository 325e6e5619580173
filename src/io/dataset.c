#include "dataset.h"

#include <netcdf_meta.h>
#if NC_HAS_PARALLEL4
#include <netcdf_par.h>
#endif

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* A generous bound on a file's headers, beside the case's text. */
static const double header_bytes = 131072;

static void check(struct dataset *dataset, int code)
{
    /* NetCDF calls all that goes wrong on a disk an "HDF error". */
    const bool disk = errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO;
    if (code != NC_NOERR && !dataset->error.status)
        ohmstar_fail(&dataset->error, OHMSTAR_SYSTEM, "cannot write %s: %s", dataset->draft.text,
                     disk ? strerror(errno) : nc_strerror(code));
}

static void open_draft(struct dataset *dataset)
{
    const struct ranks *ranks = &dataset->output->ranks;
    const int mode = NC_NETCDF4 | NC_CLOBBER;
    errno = 0;
#if NC_HAS_PARALLEL4
    dataset->parallel = ranks->count > 1 && dataset->output->settings->output.parallel;
    if (dataset->parallel)
        check(dataset,
              nc_create_par(dataset->draft.text, mode, ranks->comm, MPI_INFO_NULL, &dataset->id));
#endif
    if (!dataset->parallel && ranks->rank == 0)
        check(dataset, nc_create(dataset->draft.text, mode, &dataset->id));
    dataset->held = !dataset->error.status && (dataset->parallel || ranks->rank == 0);
    if (dataset->held)
        check(dataset, nc_set_fill(dataset->id, NC_NOFILL, &(int){0}));
}

/* Removes the draft if any rank has failed. */
static ohmstar_status agree(struct dataset *dataset, ohmstar_error *error)
{
    const struct ranks *ranks = &dataset->output->ranks;
    const ohmstar_status status = ranks_agree(ranks, dataset->error.status, &dataset->error);
    if (status) {
        *error = dataset->error;
        if (ranks->rank == 0)
            unlink(dataset->draft.text);
    }
    return status;
}

ohmstar_status dataset_create(struct dataset *dataset, const struct output *output,
                              const char *name, const char *content, int format, double bytes,
                              ohmstar_error *error)
{
    *dataset = (struct dataset){
        .output = output, .name = name, .draft = draft_of(output->settings->output.dir, name)};
    /* HDF5 and MPI-IO recover badly from a full disk, so they are kept from meeting one. */
    if (output->ranks.rank == 0)
        file_check_room(dataset->draft.text,
                        bytes + header_bytes + (double)strlen(output->case_text), &dataset->error);
    if (agree(dataset, error))
        return error->status;
    open_draft(dataset);
    if (agree(dataset, error))
        return error->status;
    dataset_text(dataset, NC_GLOBAL, "content", content);
    dataset_attribute(dataset, NC_GLOBAL, "format", NC_INT, &format);
    dataset_text(dataset, NC_GLOBAL, "version", OHMSTAR_VERSION);
    dataset_text(dataset, NC_GLOBAL, "case", output->case_text);
    return OHMSTAR_OK;
}

void dataset_attribute(struct dataset *dataset, int variable, const char *name, nc_type type,
                       const void *value)
{
    if (dataset->held)
        check(dataset, nc_put_att(dataset->id, variable, name, type, 1, value));
}

void dataset_text(struct dataset *dataset, int variable, const char *name, const char *text)
{
    if (dataset->held)
        check(dataset, nc_put_att_text(dataset->id, variable, name, strlen(text), text));
}

int dataset_dimension(struct dataset *dataset, const char *name, size_t length)
{
    int dimension = -1;
    if (dataset->held && nc_inq_dimid(dataset->id, name, &dimension) != NC_NOERR)
        check(dataset, nc_def_dim(dataset->id, name, length, &dimension));
    return dimension;
}

int dataset_variable(struct dataset *dataset, const char *name, nc_type type, int rank,
                     const int *dimensions)
{
    int variable = -1;
    if (dataset->held)
        check(dataset, nc_def_var(dataset->id, name, type, rank, dimensions, &variable));
#if NC_HAS_PARALLEL4
    if (dataset->parallel)
        check(dataset, nc_var_par_access(dataset->id, variable, NC_COLLECTIVE));
#endif
    return variable;
}

void dataset_chunk(struct dataset *dataset, int variable, const size_t *chunk, int compression)
{
    if (!dataset->held)
        return;
    check(dataset, nc_def_var_chunking(dataset->id, variable, NC_CHUNKED, chunk));
    if (compression > 0)
        check(dataset, nc_def_var_deflate(dataset->id, variable, NC_SHUFFLE, 1, compression));
}

void dataset_end_definitions(struct dataset *dataset)
{
    if (dataset->held)
        check(dataset, nc_enddef(dataset->id));
}

void dataset_put(struct dataset *dataset, int variable, const size_t *start, const size_t *count,
                 const double *values)
{
    if (!dataset->held)
        return;
    const int code = nc_put_vara_double(dataset->id, variable, start, count, values);
    /* A value beyond single precision is stored as infinite, which is no reason to end a run. */
    check(dataset, code == NC_ERANGE ? NC_NOERR : code);
}

ohmstar_status dataset_publish(struct dataset *dataset, const char *previous, ohmstar_error *error)
{
    if (dataset->held)
        check(dataset, nc_close(dataset->id));
    if (dataset->held && !dataset->error.status)
        file_flush(dataset->draft.text, &dataset->error);
    if (agree(dataset, error))
        return error->status;
    if (dataset->output->ranks.rank == 0)
        file_publish(dataset->output->settings->output.dir, dataset->name, previous,
                     &dataset->error);
    return agree(dataset, error);
}
