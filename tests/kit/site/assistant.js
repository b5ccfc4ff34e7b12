// Answers when the microphone has had sound, and then a pause.

document.querySelector('button').onclick = async () => {
  const context = new AudioContext();
  const microphone = context.createMediaStreamSource(
    await navigator.mediaDevices.getUserMedia({ audio: true }),
  );
  const analyser = microphone.connect(new AnalyserNode(context, { fftSize: 16384 }));
  const samples = new Float32Array(analyser.fftSize);
  let hasHeard = false;
  const timer = setInterval(() => {
    analyser.getFloatTimeDomainData(samples);
    const isLoud = samples.some((sample) => Math.abs(sample) > 0.01);
    if (hasHeard && !isLoud) {
      clearInterval(timer);
      microphone.disconnect();
      new Audio('answer.mp3').play();
    }
    hasHeard ||= isLoud;
  }, 50);
};
