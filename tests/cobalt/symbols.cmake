# sluice::core neither defines nor needs a symbol of Starboard's, so the order of a tree's link cannot matter.

execute_process(COMMAND "${NM}" -g "${ARCHIVE}" OUTPUT_VARIABLE symbols COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL " _?(Sb|sluice_starboard_)[A-Za-z_]+" clashes "${symbols}")
if(clashes OR NOT symbols MATCHES "sluice_ring_sink_create")
  message(FATAL_ERROR "${ARCHIVE} must have the ring sink, and none of Starboard's symbols. It has: ${clashes}")
endif()
