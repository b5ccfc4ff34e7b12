# android/log.h, for programs that come from Android. It has a folder of its own on the include path, so that only the
# programs that link this target see it.
add_library(sluice_android_log STATIC EXCLUDE_FROM_ALL log.c)
add_library(sluice::android_log ALIAS sluice_android_log)
sluice_set_up_target(sluice_android_log)

set(installed_headers sluice/android-log)
target_include_directories(sluice_android_log PUBLIC
  "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/${installed_headers}>)

sluice_install_library(sluice_android_log DESCRIPTION "Android's android/log.h, which prints to the console"
  CFLAGS -I<INCLUDEDIR>/${installed_headers})
if(SLUICE_INSTALL)
  install(DIRECTORY include/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/${installed_headers}")
endif()
