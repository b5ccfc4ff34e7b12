option(SLUICE_LIBFUZZER "Link the fuzz targets to libFuzzer, which needs clang, in place of seeded inputs." OFF)

# Each target has one thread, so TSan would find nothing.
if(CMAKE_C_FLAGS MATCHES "-fsanitize=thread")
  return()
endif()

add_library(fuzz_driver OBJECT seeded.c)
sluice_set_up_target(fuzz_driver)
target_link_libraries(fuzz_driver PRIVATE test_support)

foreach(topic chain status)
  add_executable(fuzz_${topic} ${topic}.c)
  sluice_set_up_target(fuzz_${topic})
  target_link_libraries(fuzz_${topic} PRIVATE test_support)
  if(SLUICE_LIBFUZZER)
    target_link_options(fuzz_${topic} PRIVATE -fsanitize=fuzzer)
  else()
    target_link_libraries(fuzz_${topic} PRIVATE fuzz_driver)
    add_test(NAME fuzz/${topic} COMMAND fuzz_${topic})
  endif()
endforeach()
