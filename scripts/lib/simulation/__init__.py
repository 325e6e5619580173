"""The real task graph on simulated nodes."""
