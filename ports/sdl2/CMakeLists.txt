sluice_add_sdl_port(2
  SOURCES devices.c driver.c formats.c names.c queue.c wrong_version.c
  WRAPS
    SDL_AudioInit SDL_AudioQuit SDL_InitAudio
    SDL_GetNumAudioDevices SDL_GetAudioDeviceName SDL_GetAudioDeviceSpec SDL_GetDefaultAudioInfo
    SDL_OpenAudio SDL_OpenAudioDevice SDL_CloseAudio SDL_CloseAudioDevice
    SDL_GetAudioStatus SDL_GetAudioDeviceStatus SDL_PauseAudio SDL_PauseAudioDevice
    SDL_LockAudio SDL_LockAudioDevice SDL_UnlockAudio SDL_UnlockAudioDevice
    SDL_QueueAudio SDL_DequeueAudio SDL_GetQueuedAudioSize SDL_ClearQueuedAudio SDL_MixAudio)
