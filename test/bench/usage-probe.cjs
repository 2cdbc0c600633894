// Preloaded into a measured process, to tell the benchmark its CPU time and peak memory on any system: when asked, and at its end.
function report() {
  const { user, system } = process.cpuUsage();
  process.send({ cpuSeconds: (user + system) / 1e6, peakMegabytes: process.resourceUsage().maxRSS / 1024 });
}
process.on('message', report).once('beforeExit', () => process.connected && report());
process.channel.unref();
