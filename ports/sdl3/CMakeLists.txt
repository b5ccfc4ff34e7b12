sluice_add_sdl_port(3 SOURCES driver.c wrong_version.c WRAPS SDL_InitAudio SDL_AudioInit)
