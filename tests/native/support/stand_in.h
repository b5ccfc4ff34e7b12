/* Begins the function to which the linker's --wrap sends the calls of `name`. __real_`name` is the original.
 */
#ifndef TESTS_STAND_IN_H
#define TESTS_STAND_IN_H

#define STAND_IN(type, name, ...)                                                                            \
  __typeof__(name) __real_##name, __wrap_##name;                                                             \
  type __wrap_##name(__VA_ARGS__)

#endif
