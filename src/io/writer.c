#include "writer.h"

#include "checkpoint.h"
#include "snapshot.h"

static void *write_delivery(void *argument)
{
    struct writer *writer = argument;
    const struct output *output = writer->output;
    struct delivery *delivery = &writer->delivery;
    ohmstar_error *error = &writer->error;

    if (delivery->snapshot && !error->status)
        snapshot_write(output, delivery->streams, delivery->snapshot, &delivery->at, &writer->flaws,
                       error);
    /* A checkpoint vouches for all earlier output, so it reaches the disk last. */
    if (delivery->checkpoint && !error->status) {
        if (output->ranks.rank == 0)
            file_flush(path_of(output->settings->output.dir, HISTORY_FILE).text, NULL);
        checkpoint_write(output, delivery->checkpoint, &delivery->at, error);
    }
    delivery_free(delivery);
    atomic_store(&writer->busy, false);
    return NULL;
}

void writer_deliver(struct writer *writer, const struct delivery *delivery)
{
    writer->delivery = *delivery;
    atomic_store(&writer->busy, true);
    writer->started = pthread_create(&writer->thread, NULL, write_delivery, writer) == 0;
    if (!writer->started)
        write_delivery(writer);
}

bool writer_busy(const struct writer *writer)
{
    return atomic_load(&writer->busy);
}

ohmstar_status writer_wait(struct writer *writer, ohmstar_error *error)
{
    if (writer->started)
        pthread_join(writer->thread, NULL);
    writer->started = false;
    if (writer->error.status)
        *error = writer->error;
    return writer->error.status;
}

void delivery_free(struct delivery *delivery)
{
    if (delivery->snapshot)
        export_free(delivery->snapshot);
    if (delivery->checkpoint)
        export_free(delivery->checkpoint);
    delivery->snapshot = delivery->checkpoint = NULL;
}
