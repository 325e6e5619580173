ohmstar_test(shares test_shares.c)
