"""Measures Ohmstar's speed against its targets, beside Athena++."""
