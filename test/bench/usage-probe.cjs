// Preloaded into a measured process, to tell the benchmark its CPU time and peak memory on any system.
process.on('message', () => {
  const { user, system } = process.cpuUsage();
  process.send({ cpuSeconds: (user + system) / 1e6, peakMegabytes: process.resourceUsage().maxRSS / 1024 });
});
process.channel.unref();
