# An application that knows nothing of Sluice but its target. The tests copy it out of the checkout.
cmake_minimum_required(VERSION 3.21)
project(app CXX C)

if(SLUICE_SOURCE)
  add_subdirectory("${SLUICE_SOURCE}" sluice)
else()
  find_package(sluice 0.1 REQUIRED)
endif()

add_executable(app app.cpp)
target_link_libraries(app PRIVATE sluice::sluice)

if(EMSCRIPTEN AND NOT WITHOUT_OBOE)
  add_executable(oboe_app oboe_app.cpp)
  target_compile_features(oboe_app PRIVATE cxx_std_17)
  target_link_libraries(oboe_app PRIVATE sluice::sluice)
  target_link_options(oboe_app PRIVATE -sPROXY_TO_PTHREAD)
endif()

# Built only on request, with the flags that the test chooses.
add_executable(runtime_app EXCLUDE_FROM_ALL runtime_app.cpp)
target_link_libraries(runtime_app PRIVATE sluice::sluice)

if(EMSCRIPTEN AND WITH_FIRST_SOUND)
  add_executable(first_sound "${SLUICE_SOURCE}/examples/first_sound.c")
  target_link_libraries(first_sound PRIVATE sluice::sluice)
  target_link_options(first_sound PRIVATE -sEXIT_RUNTIME)
endif()
