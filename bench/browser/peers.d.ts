declare module 'audio-feeder';

declare module 'wavtools';
