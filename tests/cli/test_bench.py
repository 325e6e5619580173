def test_bench_names_every_codelet_and_the_whole_step(ohmstar):
    text = ohmstar("bench", "grid.cells=16,8,8", "time.max_steps=2", "runtime.cpus=1").stdout
    rows = {line.split()[0]: line.split() for line in text.splitlines() if " cpu " in line}
    for name in ("recover", "implicit", "flux", "emf", "update", "flux_emf_update"):
        speed, operations, bytes_ = map(float, rows[name][2:5])
        assert min(speed, operations, bytes_) > 0
    assert text.count("whole step") == 2
    assert "estimate" in text
