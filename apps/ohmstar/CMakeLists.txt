add_executable(ohmstar arguments.c check.c display.c info.c main.c problems.c resume.c run.c)
target_link_libraries(ohmstar PRIVATE Ohmstar::ohmstar m)
