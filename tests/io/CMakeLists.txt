ohmstar_test(checksum test_checksum.c)
