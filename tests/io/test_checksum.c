#include "io/checkpoint_format.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static const int extent[3] = {2, 3, 2};
static const struct region whole = {.count = {2, 3, 2}};

static void zeros_give_the_published_splitmix64_sequence(void **state)
{
    (void)state;
    static const uint64_t outputs[] = {0xe220a8397b1dcdafU, 0x6e789e6aa1b965f4U};
    for (int i = 0; i < 2; i++)
        assert_int_equal(region_checksum(extent, &(struct region){{i}, {1, 1, 1}}, &(double){0}),
                         outputs[i]);
}

static void parts_add_up_to_the_whole(void **state)
{
    (void)state;
    const double all[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
    const double left[] = {0, 2, 4, 6, 8, 10}, right[] = {1, 3, 5, 7, 9, 11};
    assert_int_equal(region_checksum(extent, &(struct region){{0}, {1, 3, 2}}, left) +
                         region_checksum(extent, &(struct region){{1}, {1, 3, 2}}, right),
                     region_checksum(extent, &whole, all));
}

static void every_flipped_bit_and_a_swap_show(void **state)
{
    (void)state;
    double values[12] = {1, 2};
    const uint64_t sum = region_checksum(extent, &whole, values);
    unsigned char *bytes = (unsigned char *)values;
    for (size_t bit = 0; bit < 8 * sizeof values; bit++) {
        bytes[bit / 8] ^= 1U << bit % 8;
        assert_int_not_equal(region_checksum(extent, &whole, values), sum);
        bytes[bit / 8] ^= 1U << bit % 8;
    }
    assert_int_not_equal(region_checksum(extent, &whole, (double[12]){2, 1}), sum);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(zeros_give_the_published_splitmix64_sequence),
        cmocka_unit_test(parts_add_up_to_the_whole),
        cmocka_unit_test(every_flipped_bit_and_a_swap_show),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
