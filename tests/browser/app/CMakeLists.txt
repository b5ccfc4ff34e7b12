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
