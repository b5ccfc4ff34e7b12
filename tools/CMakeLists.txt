add_executable(sluice-bake bake/main.c bake/options.c)
sluice_set_up_target(sluice-bake)
set_target_properties(sluice-bake PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
target_link_libraries(sluice-bake PRIVATE sluice::sluice)
